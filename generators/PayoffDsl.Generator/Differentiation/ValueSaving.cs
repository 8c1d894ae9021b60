namespace PayoffDsl.Generator.Differentiation;

/// <summary>
/// Gives the backward sweep the forward values that are out of its scope. An index or a read of unchanging data is
/// computed again. Anything else is saved: in a local, in an array with one entry for each step, or on a stack.
/// </summary>
internal sealed class ValueSaving
{
    private readonly Dictionary<Block, Block> backwardOf = [];
    private readonly HashSet<Storage> written;
    private readonly Dictionary<Value, Value> restored = [];
    private readonly Dictionary<Block, IterationSpace?> spaces = [];

    // New nodes wait in holding blocks, to go at the start of a block, before a node or after it.
    private readonly Dictionary<Block, Block> atStart = [];
    private readonly Dictionary<Node, Block> before = [], after = [];

    private ValueSaving(Block routine) => written =
        [.. routine.AllInstructions().Where(instruction => instruction.Op.Writes()).Select(instruction => instruction.Storage!)];

    public static void Run(Block routine)
    {
        var saving = new ValueSaving(routine);
        List<Block> blocks = routine.AllBlocks();
        List<Block> backward = [.. blocks.Where(block => block.Forward is not null)];
        backward.ForEach(block => saving.backwardOf[block.Forward!] = block);
        foreach (Block block in backward.SelectMany(block => block.AllBlocks()).Distinct())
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
        Block target = atStart.GetOrAdd(backward, () => new Block());
        if (value.Definition is Loop loop && value == loop.Index)
        {
            return ((Loop)backward.Owner!).Index;
        }

        Value copy = value.Instruction is { } instruction && IsCheaperToRepeat(instruction)
            ? target.Add(instruction.Copy(Restore)).Result!
            : Save(value, target);
        (copy.Name, copy.Hint, copy.Varies) = (null, value.Label, value.Varies);
        return copy;
    }

    private bool IsCheaperToRepeat(Instruction instruction) => instruction.Op switch
    {
        Op.Load or Op.ReadAhead or Op.Length => !written.Contains(instruction.Storage!) && instruction.Operands.All(index => !index.Varies),
        Op.Not => true,
        _ => instruction.Op.IsPure() && !instruction.Op.IsExternal() && !instruction.Result!.Varies
            && instruction.Operands.All(operand => operand.Type != DataType.Double),
    };

    private Value Save(Value value, Block backward)
    {
        Block home = value.Block!;
        Block forward = value.IsLoopVariable ? atStart.GetOrAdd(home, () => new Block()) : after.GetOrAdd(value.Definition!, () => new Block());
        IterationSpace? space = spaces.GetOrAdd(home, () =>
            IterationSpace.Around(home) is { } found && found.Loops.All(loop => loop.Running is null || IterationSpace.WalksThePath(loop))
                ? found
                : null);
        var storage = new Storage("saved" + Identifiers.Pascal(value.Label), value.Type, StorageRole.Saved, space?.Loops.Count == 0)
        {
            Varies = value.Varies,
        };
        if (space is null)
        {
            forward.Write(Op.Push, storage, value);
            return backward.Add(new Instruction(Op.Pop, value.Type) { Storage = storage }).Result!;
        }

        if (!storage.IsScalar)
        {
            Block outside = before.GetOrAdd(home.Owners().Last(), () => new Block());
            outside.Write(Op.Reserve, storage, space.Size(outside, bound => bound));
        }

        forward.Write(Op.Store, storage, [.. space.Position(forward, index => index), value]);
        return backward.Load(storage, space.Position(backward, Restore));
    }
}
