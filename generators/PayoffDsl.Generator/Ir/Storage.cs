namespace PayoffDsl.Generator.Ir;

/// <summary>What a storage is for, which fixes where it lives and how long.</summary>
internal enum StorageRole
{
    /// <summary>The normals of the path.</summary>
    Draws,

    /// <summary>The caller's buffer for the adjoints of the draws.</summary>
    Gradient,

    /// <summary>Copied from the user's object before a run.</summary>
    Parameter,

    /// <summary>Path-invariant work, done before a run.</summary>
    Hoisted,

    /// <summary>The running sums of the adjoints of a parameter or of hoisted work.</summary>
    Accumulator,

    /// <summary>An array that the user's code allocates.</summary>
    Scratch,

    /// <summary>The adjoints of a scratch array. They are all zero between sweeps.</summary>
    ScratchAdjoint,

    /// <summary>Values of the forward sweep that the backward sweep reads.</summary>
    Saved,

    /// <summary>Part of a scenario, as a contract reads it.</summary>
    ScenarioInput,

    /// <summary>Part of a scenario, as a model writes it.</summary>
    ScenarioOutput,

    /// <summary>The adjoints of part of a scenario, which a contract adds to and a model takes.</summary>
    ScenarioAdjoint,
}

/// <summary>Memory: an array, or a single value that outlives the block that writes it.</summary>
internal sealed class Storage(string name, DataType type, StorageRole role, bool isScalar = false) : Vertex
{
    public string Name { get; } = name;

    public DataType Type { get; } = type;

    public StorageRole Role { get; set; } = role;

    public bool IsScalar { get; } = isScalar;

    /// <summary>Whether each lane has its own copy.</summary>
    public bool Varies { get; set; } =
        role is not (StorageRole.Parameter or StorageRole.Hoisted or StorageRole.Scratch or StorageRole.Saved);

    /// <summary>The expression for it, when it belongs to the scenario and not to the kernel.</summary>
    public string? Shared { get; init; }

    /// <summary>Whether every index into it is in range by construction, or has a check of its own.</summary>
    public bool IsPrechecked { get; init; } =
        role is StorageRole.Saved or StorageRole.ScenarioInput or StorageRole.ScenarioOutput;

    /// <summary>The storage whose adjoints this one holds.</summary>
    public Storage? Primal { get; private init; }

    /// <summary>The storage of its adjoints, if one has been asked for.</summary>
    public Storage? ExistingAdjoint { get; private set; }

    public Storage Adjoint => ExistingAdjoint ??= new Storage(Name + "Bar", Type, AdjointRole, IsScalar)
    {
        Shared = Shared is null ? null : Shared + "Bar",
        Primal = this,
        IsPrechecked = IsPrechecked,
    };

    private StorageRole AdjointRole => Role switch
    {
        StorageRole.Draws => StorageRole.Gradient,
        StorageRole.Parameter or StorageRole.Hoisted => StorageRole.Accumulator,
        StorageRole.Scratch => StorageRole.ScratchAdjoint,
        StorageRole.ScenarioInput or StorageRole.ScenarioOutput => StorageRole.ScenarioAdjoint,
        _ => throw new InvalidOperationException($"A storage in the role {Role} has no adjoint."),
    };
}
