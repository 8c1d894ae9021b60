namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// Splits a routine into a prologue, which runs once, and a kernel, which runs for every path. What the kernel needs
/// from the prologue is a field or, inside a loop, a table with one entry for each step.
/// </summary>
internal sealed class Hoisting(Block routine)
{
    // Dates by assets. A deeper table would outgrow the cache, and cost more than the work that it saves.
    private const int DeepestTable = 2;

    private readonly Staging staging = new(routine);
    private readonly Dictionary<Block, IterationSpace?> spaces = [];
    private readonly Dictionary<Value, Storage> tables = [];

    public static (Block Prologue, Block Kernel) Split(Block routine)
    {
        var hoisting = new Hoisting(routine);
        Block kernel = new KernelCloner(hoisting).Build(routine);
        HashSet<Storage> read = [.. kernel.AllStorages()];
        IEnumerable<Storage> scratch = read.Where(storage => storage.Role == StorageRole.Scratch);
        foreach (Storage array in scratch.Where(hoisting.staging.IsEarly))
        {
            array.Role = StorageRole.Hoisted;
        }

        return (new PrologueCloner(hoisting, read).Build(routine), kernel);
    }

    private IterationSpace? SpaceOf(Block block) => spaces.GetOrAdd(block, () =>
        IterationSpace.Around(block) is { Loops.Count: <= DeepestTable } space
            && space.Loops.All(IterationSpace.WalksThePath)
            ? space
            : null);

    private bool IsWorthKeeping(Value value)
    {
        if (!staging.IsEarly(value) || SpaceOf(value.Block!) is not { } space)
        {
            return false;
        }

        if (space.Loops.Count == 0)
        {
            return value.Instruction is not ({ Op: Op.Load, Storage.IsScalar: true } or { Op: Op.ToDouble });
        }

        return !value.Type.IsOpaque && value.Definition switch
        {
            Instruction { Op: Op.Load or Op.ReadAhead } load =>
                load.Operands.Any(index => index.Definition is Loop && !index.IsLoopVariable),
            Instruction instruction => instruction.Op.IsExternal()
                || instruction.Operands.Any(operand => operand.Type == DataType.Double),
            Loop loop => value != loop.Index && (value.Type == DataType.Double || !value.IsLoopVariable),
            _ => value.Type == DataType.Double,
        };
    }

    /// <summary>
    /// Copies the whole routine, but reads hoisted values back, and leaves early effects to the prologue.
    /// </summary>
    private sealed class KernelCloner(Hoisting hoisting) : Cloner
    {
        private readonly List<(Instruction Check, Value Read)> checksOfReads = [];

        public Block Build(Block routine)
        {
            Block kernel = Run(routine);
            DeadCode.Remove(kernel);

            // A read that stayed in the kernel makes its own check.
            HashSet<Node> remaining = [.. kernel.AllNodes()];
            HashSet<Node> needless =
                [.. checksOfReads.Where(pair => remaining.Contains(pair.Read.Definition!)).Select(pair => pair.Check)];
            kernel.RemoveAtEveryDepth(needless.Contains);
            DeadCode.Remove(kernel);
            return kernel;
        }

        protected override void CopyNode(Node node, Block target)
        {
            if (node is not Instruction instruction || !hoisting.staging.IsEarly(node))
            {
                base.CopyNode(node, target);
            }
            else if (instruction is { Op: Op.Load, Storage.IsScalar: false }
                && hoisting.staging.IsSpeculative(node.Parent))
            {
                Instruction check = target.CheckIndex(instruction.Storage, Map(instruction.Operands[0]));
                Value read = target.Add(instruction.Copy(Map)).Result!;
                checksOfReads.Add((check, read));
                Bind(instruction.Result!, read);
                Announce(node.Outputs, target);
            }
            else if (instruction.Result is not null)
            {
                base.CopyNode(node, target);
            }
        }

        protected override void OnCopied(Value original, Block target)
        {
            if (hoisting.IsWorthKeeping(original))
            {
                Value[] position = hoisting.SpaceOf(original.Block!)!.Position(target, Map);
                bool isScalar = position.Length == 0;
                string name = isScalar ? original.Label : original.Label + "ByStep";
                var table = new Storage(name, original.Type, StorageRole.Hoisted, isScalar) { IsPrechecked = true };
                hoisting.tables[original] = table;
                Value loaded = target.Load(table, position);
                loaded.Hint = original.Label;
                Bind(original, loaded);
            }
        }
    }

    /// <summary>Copies the early part of the routine, and writes the values that the kernel reads.</summary>
    private sealed class PrologueCloner(Hoisting hoisting, HashSet<Storage> read) : Cloner
    {
        private ILookup<Node, KeyValuePair<Value, Storage>> tablesByTopNode = null!;

        public Block Build(Block routine)
        {
            tablesByTopNode = hoisting.tables
                .Where(entry => !entry.Value.IsScalar && read.Contains(entry.Value))
                .ToLookup(entry => entry.Key.Block!.Owners().Last());
            Block prologue = Run(routine);
            DeadCode.Remove(prologue);
            return prologue;
        }

        protected override bool Keeps(Value value) => hoisting.staging.IsEarly(value);

        protected override void CopyNode(Node node, Block target)
        {
            foreach ((Value value, Storage table) in tablesByTopNode[node])
            {
                target.Write(Op.Reserve, table, hoisting.SpaceOf(value.Block!)!.Size(target, Map));
            }

            if (hoisting.staging.IsEarly(node))
            {
                base.CopyNode(node, target);
            }
            else if (node is Branch branch)
            {
                CopyBothSides(branch, target);
            }
        }

        protected override void OnCopied(Value original, Block target)
        {
            if (original.Instruction is { Op: Op.Load, Storage.IsScalar: false }
                && hoisting.staging.IsSpeculative(original.Block!))
            {
                Map(original).Instruction!.Op = Op.ReadAhead;
            }

            if (hoisting.tables.Find(original) is { } table && read.Contains(table))
            {
                Value[] position = hoisting.SpaceOf(original.Block!)!.Position(target, Map);
                target.Write(Op.Store, table, [.. position, Map(original)]);
            }
        }

        private void CopyBothSides(Branch branch, Block target)
        {
            CopyNodes(branch.Then, target);
            CopyNodes(branch.Else, target);
            for (int i = 0; i < branch.Results.Count; i++)
            {
                if (Keeps(branch.Results[i]))
                {
                    Block defining = branch.Then.Yields[i].IsUndefined ? branch.Else : branch.Then;
                    Bind(branch.Results[i], Map(defining.Yields[i]));
                }
            }

            Announce(branch.Results, target);
        }
    }
}
