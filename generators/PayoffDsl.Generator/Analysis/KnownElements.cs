namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// Remembers what elements of scratch arrays were last read or written as, so that they are not read again.
/// </summary>
internal sealed class KnownElements
{
    // Any write to an array may be to any of its elements, so it starts a new version of which nothing else is known.
    private readonly Dictionary<Storage, int> versions = [];
    private readonly ScopedMap<(Storage Array, int Version, Value Index), Value> known = new();

    public void Enter(Block block)
    {
        known.Enter();

        // A loop's later steps see what its earlier ones wrote.
        IEnumerable<Instruction> repeated = block.Owner is Loop ? block.AllInstructions() : [];
        foreach (Instruction write in repeated.Where(instruction => instruction.Op.Writes()))
        {
            versions[write.Storage!] = Version(write.Storage!) + 1;
        }
    }

    public void Leave() => known.Leave();

    /// <summary>Takes note of an instruction, and returns its value if it is a read whose value is known.</summary>
    public Value? Visit(Instruction instruction)
    {
        if (instruction.Storage is not { Role: StorageRole.Scratch } array)
        {
            return null;
        }

        if (instruction.Op.Writes())
        {
            versions[array] = Version(array) + 1;
        }

        if (instruction.Op is not (Op.Load or Op.Store))
        {
            return null;
        }

        (Storage, int, Value) element = (array, Version(array), instruction.Operands[0]);
        Value? earlier = known.Find(element);
        known.Add(element, instruction.Result ?? instruction.Operands[1]);
        return instruction.Op == Op.Load ? earlier : null;
    }

    private int Version(Storage array) => versions.TryGetValue(array, out int version) ? version : 0;
}
