namespace PayoffDsl.Generator.Differentiation;

/// <summary>
/// Gives the backward sweep the forward values that are out of its scope. An index, a read of unchanging data, and
/// a little arithmetic on what is at hand anyway are computed again. Anything else is saved: in a local, in an array
/// with one entry for each step, or on a stack.
/// </summary>
internal sealed class ValueSaving(Block routine)
{
    // A few operations cost less than a store and a load, once a long path's saved values outgrow the first cache.
    private const int DeepestRecomputation = 3;

    private readonly HashSet<Value> needed = [];
    private readonly Dictionary<Block, Block> backwardOf = [];
    private readonly HashSet<Storage> written =
        [.. routine.AllInstructions().Where(access => access.Op.Writes()).Select(write => write.Storage!)];

    private readonly Dictionary<Value, Value> restored = [];
    private readonly Dictionary<Block, IterationSpace?> spaces = [];

    // New nodes wait in holding blocks, to go at the start of a block, before a node or after it.
    private readonly Dictionary<Block, Block> atStart = [];
    private readonly Dictionary<Node, Block> before = [], after = [];

    public static void Run(Block routine)
    {
        var saving = new ValueSaving(routine);
        List<Block> blocks = routine.AllBlocks();
        List<Block> backward = [.. blocks.Where(block => block.Forward is not null)];
        backward.ForEach(block => saving.backwardOf[block.Forward!] = block);
        List<Block> sweep = [.. backward.SelectMany(block => block.AllBlocks()).Distinct()];
        saving.needed.UnionWith(sweep.SelectMany(block => block.ValuesUsed()));

        // In the order of the forward sweep, so that a long chain of recomputed values does not recurse.
        foreach (Value value in routine.AllNodes().SelectMany(node => node.Outputs).Where(saving.needed.Contains))
        {
            saving.Restore(value);
        }

        foreach (Block block in sweep)
        {
            foreach (Node node in block.Nodes)
            {
                node.ReplaceInputs(saving.Restore);
            }

            block.ReplaceYields(saving.Restore);
        }

        blocks.ForEach(saving.Splice);
    }

    private void Splice(Block block)
    {
        void AddAll(Block? holding) => holding?.TakeNodes().ForEach(node => block.Add(node));
        List<Node> nodes = block.TakeNodes();
        AddAll(atStart.Find(block));
        foreach (Node node in nodes)
        {
            AddAll(before.Find(node));
            block.Add(node);
            AddAll(after.Find(node));
        }

        block.Forward = null;
    }

    private Value Restore(Value value) => value.Block is { } home && backwardOf.Find(home) is { } backward
        ? restored.GetOrAdd(value, () => Restore(value, backward))
        : value;

    private Value Restore(Value value, Block backward)
    {
        Block target = Holding(atStart, backward);
        if (value.Definition is Loop loop && value == loop.Index)
        {
            return ((Loop)backward.Owner!).Index;
        }

        Value copy = value.Instruction is { } instruction && IsWorthRepeating(instruction, 1)
            ? target.Add(instruction.Copy(Restore)).Result!
            : Save(value, target);
        (copy.Name, copy.Hint, copy.Varies) = (null, value.Label, value.Varies);
        return copy;
    }

    private bool IsWorthRepeating(Instruction instruction, int depth) =>
        IsCheaperToRepeat(instruction) || FollowsFromWhatIsAtHand(instruction, depth);

    private bool IsCheaperToRepeat(Instruction instruction) => instruction.Op switch
    {
        Op.Load or Op.ReadAhead or Op.Length =>
            !written.Contains(instruction.Storage!) && instruction.Operands.All(index => !index.Varies),
        Op.Not => true,
        _ => instruction.Op.IsPure() && !instruction.Op.IsExternal() && !instruction.Result!.Varies
            && instruction.Operands.All(operand => operand.Type != DataType.Double),
    };

    private bool FollowsFromWhatIsAtHand(Instruction instruction, int depth) =>
        (instruction.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Select
            || instruction.Op.IsComparison())
        && depth <= DeepestRecomputation
        && instruction.Parent.Owners().Any(owner => owner is Loop)
        && instruction.Operands.All(operand =>
            IsAtHand(operand) || (operand.Instruction is { } inner && IsWorthRepeating(inner, depth + 1)));

    private bool IsAtHand(Value value) =>
        needed.Contains(value) || value.Block is not { } home || !backwardOf.ContainsKey(home);

    private Value Save(Value value, Block backward)
    {
        Block home = value.Block!;
        Block forward = value.IsLoopVariable ? Holding(atStart, home) : Holding(after, value.Definition!);
        IterationSpace? whole = spaces.GetOrAdd(home, () => Bounded(IterationSpace.Around(home)));
        string name = "saved" + Identifiers.Pascal(value.Label);
        bool isScalar = whole?.Loops.Count == 0;
        var storage = new Storage(name, value.Type, StorageRole.Saved, isScalar) { Varies = value.Varies };
        if ((whole ?? Bounded(IterationSpace.Innermost(home))) is not { } space)
        {
            forward.Write(Op.Push, storage, value);
            return backward.Add(new Instruction(Op.Pop, value.Type) { Storage = storage }).Result!;
        }

        if (whole is null)
        {
            // Each run of the loop gets its own stretch of a stack.
            Block entering = Holding(before, space.Loops[0]);
            Block returning = Holding(before, backwardOf[space.Loops[0].Body].Owner!);
            entering.Write(Op.Extend, storage, space.Size(entering, bound => bound));
            returning.Write(Op.Retract, storage, space.Size(returning, Restore));
        }
        else if (!storage.IsScalar)
        {
            Block outside = Holding(before, home.Owners().Last());
            outside.Write(Op.Reserve, storage, space.Size(outside, bound => bound));
        }

        forward.Write(Op.Store, storage, [.. space.Position(forward, index => index), value]);
        return backward.Load(storage, space.Position(backward, Restore));
    }

    /// <summary>Room is not set aside for all the steps of a loop that paths may leave long before its end.</summary>
    private static IterationSpace? Bounded(IterationSpace? space) =>
        space is not null && space.Loops.All(loop => loop.Running is null || IterationSpace.WalksThePath(loop))
            ? space
            : null;

    private static Block Holding<TKey>(Dictionary<TKey, Block> blocks, TKey key) =>
        blocks.GetOrAdd(key, () => new Block());
}
