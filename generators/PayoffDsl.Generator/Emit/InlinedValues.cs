namespace PayoffDsl.Generator.Emit;

/// <summary>Chooses the values that are written inside the one expression that uses them, and need no local.</summary>
internal sealed class InlinedValues
{
    // In characters, roughly. It keeps lines readable, and a sum of thousands of terms from nesting.
    private const int WidestExpression = 84;

    // What Simd.ConditionalSelect and Simd.Create add around a value.
    private const int MaskedAssignmentWidth = 40;
    private const int BroadcastWidth = 12;

    private readonly bool lanes;
    private readonly Dictionary<Value, int> uses = [];
    private readonly HashSet<Value> inlined = [];

    // For each value that could be inlined: its width, and how many writes had happened when it read changing memory.
    private readonly Dictionary<Value, (int Width, int? ReadAt)> candidates = [];
    private int writes;

    public InlinedValues(Block routine, bool lanes)
    {
        this.lanes = lanes;
        foreach (Value value in routine.AllBlocks().SelectMany(block => block.ValuesUsed()))
        {
            uses[value] = IsUsed(value) ? 2 : 1;
        }

        Visit(routine, []);
    }

    public bool IsInlined(Value value) => inlined.Contains(value);

    public bool IsUsed(Value value) => uses.ContainsKey(value);

    /// <summary>Whether it reads a single value that is fixed for the run. A method does so once, at its top.</summary>
    public static bool ReadsField(Instruction instruction) =>
        instruction is { Op: Op.Load, Storage: { IsScalar: true, Role: StorageRole.Parameter or StorageRole.Hoisted } };

    private void Visit(Block block, IReadOnlyList<Value> yieldTargets)
    {
        foreach (Node node in block.Nodes)
        {
            switch (node)
            {
                case Instruction instruction:
                    VisitInstruction(instruction);
                    break;
                case Branch branch:
                    // A mask is read more than once.
                    Take(lanes && branch.Condition.Varies ? [] : [branch.Condition], block, null, 0);
                    Visit(branch.Then, branch.Results);
                    Visit(branch.Else, branch.Results);
                    break;
                case Loop loop:
                    Take([loop.Start], block, loop.Index.Name, 0);
                    loop.Carried.ForEach(carried => Take([carried.Initial], block, carried.Current.Name, 0));
                    Visit(loop.Body, [.. loop.Carried.Select(carried => carried.Current)]);
                    break;
            }
        }

        int width = lanes && block.Owner is Branch { Condition.Varies: true } ? MaskedAssignmentWidth : 0;
        for (int i = 0; i < block.Yields.Count; i++)
        {
            Take([block.Yields[i]], block, yieldTargets[i].Name, width);
        }
    }

    private void VisitInstruction(Instruction instruction)
    {
        (int width, int? readAt) =
            Take(instruction.Operands, instruction.Parent, instruction.Result?.Name, OwnWidth(instruction));
        if (instruction.Op.Writes() || instruction.Op.CallsRuntime() || instruction.Op == Op.Pop)
        {
            writes++;
        }
        else if (instruction.Result is { } result && IsUsed(result) && uses[result] == 1 && !ReadsField(instruction))
        {
            candidates[result] = (width, instruction.Op.Reads() && !instruction.ReadsConstantData() ? writes : readAt);
        }
    }

    /// <summary>Inlines as many of one user's operands as fit, and returns what the whole then amounts to.</summary>
    private (int Width, int? ReadAt) Take(Value[] operands, Block block, string? userName, int width)
    {
        int? readAt = null;
        width += operands.Sum(LocalWidth);
        foreach (Value operand in operands.Where(candidates.ContainsKey).OrderBy(operand => candidates[operand].Width))
        {
            (int own, int? ownReadAt) = candidates[operand];
            int widened = width + own - LocalWidth(operand);
            if (operand.Block == block && (operand.Name is null || operand.Name == userName)
                && (ownReadAt ?? writes) == writes && (widened <= WidestExpression || widened <= width))
            {
                inlined.Add(operand);
                (width, readAt) = (widened, readAt ?? ownReadAt);
            }
        }

        return (width, readAt);
    }

    private static int LocalWidth(Value value) => value is Constant ? 4 : value.Label.Length;

    private int OwnWidth(Instruction instruction)
    {
        bool isVector = lanes && instruction.Operands.Any(operand => operand.Varies);
        bool takesScalars = instruction.Op is Op.Multiply or Op.Scale or Op.Divide or Op.Store or Op.AddTo;
        int broadcasts = isVector && !takesScalars ? instruction.Operands.Count(operand => !operand.Varies) : 0;
        return (BroadcastWidth * broadcasts) + instruction.Op switch
        {
            _ when instruction.Storage is { } storage => storage.Name.Length + 3,
            Op.Select => isVector ? 32 : 6,
            Op.Function or Op.Chain or Op.StrictChain or Op.External => 16,
            _ => isVector && instruction.Op.IsComparison() ? 24 : 4,
        };
    }
}
