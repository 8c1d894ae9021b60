using PayoffDsl.Generator.Emit;

namespace PayoffDsl.Generator.Bound;

internal enum DeclarationKind
{
    /// <summary>A payoff written on the draws.</summary>
    Payoff,

    /// <summary>A payoff written on a scenario.</summary>
    Contract,

    Model,
}

/// <summary>All that the compiler needs to know about one of the user's types.</summary>
/// <param name="Shell">How to declare the generated part of the type.</param>
/// <param name="Body">Null when the type has errors.</param>
internal sealed record BoundType(TypeShell Shell, BoundBody? Body, HostNeeds Host)
{
    /// <summary>The site of code that could not be bound, when nothing else is wrong with the type.</summary>
    public int? Unresolved { get; init; }
}

/// <summary>What the user's project asks of a generated file.</summary>
/// <param name="Aliases">The extern aliases that it uses.</param>
/// <param name="Warnings">The ids of the warnings about obsolete and experimental members that it names.</param>
/// <param name="ChecksOverflow">Whether arithmetic is checked unless it says otherwise.</param>
/// <param name="IsOptimized">Whether the JIT may optimise it, which it may not in a Debug build.</param>
internal sealed record HostNeeds(
    EquatableArray<string> Aliases, EquatableArray<string> Warnings, bool ChecksOverflow, bool IsOptimized);

/// <param name="MetadataName">Its full name, which no other type in the compilation has.</param>
/// <param name="FileName">The name of its generated file.</param>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Declarations">The headers of the types around it, outermost first, and then its own.</param>
/// <param name="Forwarders">Members that pass an interface's calls on to user members of another shape.</param>
/// <param name="TakenNames">Names that a generated member or local of the type must not have.</param>
/// <param name="HidesBase">Whether a base type has the generated members too.</param>
internal sealed record TypeShell(
    DeclarationKind Kind,
    string MetadataName,
    string FileName,
    string Name,
    string? Namespace,
    EquatableArray<string> Declarations,
    EquatableArray<string> Forwarders,
    EquatableArray<string> TakenNames,
    bool HidesBase)
{
    public const string KernelNamespace = "PayoffDsl.Generated";

    public string KernelClass => "KernelOf" + Name;

    public string KernelType => $"global::{KernelNamespace}.{KernelClass}";
}

/// <param name="VariableCount">One more than the highest id of a variable.</param>
/// <param name="Storages">The storages, by their numbers.</param>
/// <param name="Greeks">The parameters that Greeks are taken in.</param>
/// <param name="Accessors">Private fields of other types that are read.</param>
internal sealed record BoundBody(
    EquatableArray<BoundStatement> Statements,
    int VariableCount,
    EquatableArray<BoundStorage> Storages,
    EquatableArray<BoundGreek> Greeks,
    EquatableArray<BoundAccessor> Accessors)
{
    /// <summary>What the kernel must be told about the user's objects, to name its Greeks truly.</summary>
    public EquatableArray<BoundRoute> Routes { get; init; } = new([]);

    public EquatableArray<BoundFallback> Fallbacks { get; init; } = new([]);

    public EquatableArray<BoundLeg> Legs { get; init; } = new([]);
}

/// <summary>A member that holds a compiled contract which is handed the scenario, or a column of them.</summary>
/// <param name="Field">The kernel's field for it, of the library's type <c>HeldLegs</c>.</param>
/// <param name="Name">Its name, with <c>[]</c> for each index.</param>
/// <param name="Arguments">What adds one row to that field, inside the user's type and the loops.</param>
/// <param name="Dates">The storage of its dates, if they are read.</param>
internal sealed record BoundLeg(
    string Field, string Name, bool HasGreeks, string Arguments, EquatableArray<string> Loops, int? Dates);

/// <summary>A virtual call that is made as written only for an object whose type's code was not inlined.</summary>
/// <param name="Subject">What marks the call's operations.</param>
/// <param name="Condition">The test for such an object, inside the user's type.</param>
internal sealed record BoundFallback(string Subject, string Condition);

/// <summary>A call of a method of the library's <c>ParameterRoutes</c>, made when the parameters are copied.</summary>
/// <param name="Call">The method and its arguments.</param>
/// <param name="Loops">The headers of the loops over the items that it is made for.</param>
internal sealed record BoundRoute(string Call, EquatableArray<string> Loops)
{
    /// <summary>When to make it, or null for always.</summary>
    public string? Condition { get; init; }

    /// <summary>The storage of an object that unseen code has. The call is needed if that bears on the price.</summary>
    public int? Unseen { get; init; }
}

/// <summary>How a parameter gets from the user's object into the kernel.</summary>
internal enum CopyKind
{
    Value,
    Span,
    List,
    Rectangular,

    /// <summary>The rows of a jagged array, end to end.</summary>
    Jagged,

    /// <summary>Where each of those rows starts, and last where they end.</summary>
    RowStarts,

    /// <summary>One value for each item of a list.</summary>
    Column,

    /// <summary>Zero, and then the sum so far of one value for each item.</summary>
    RunningTotal,
}

internal sealed record BoundStorage(string Name, DataType Type, StorageRole Role, bool IsScalar = false)
{
    /// <summary>For a parameter, the expression that reads it inside the user's type.</summary>
    public string? Source { get; init; }

    public CopyKind Copy { get; init; }

    /// <summary>For a column, the headers of the loops over its items, outermost first.</summary>
    public EquatableArray<string> Loops { get; init; } = new([]);

    /// <summary>For a parameter, the name of the member that it holds, in the form of a Greek's name.</summary>
    public string? Path { get; init; }

    /// <inheritdoc cref="Storage.Shared"/>
    public string? Shared { get; init; }

    public Storage ToStorage() => new(Name, Type, Role, IsScalar) { Shared = Shared };
}

/// <param name="Name">Its name, without any index.</param>
/// <param name="Storage">Its storage, or null when it has none to read.</param>
/// <param name="Shape">
/// The storages of a rectangular array's extents, a jagged one's row starts, or whether a nullable is null.
/// </param>
/// <param name="Unavailable">Why it cannot be taken, when the declaration alone shows that.</param>
internal sealed record BoundGreek(string Name, int? Storage, EquatableArray<int> Shape, string? Unavailable)
{
    /// <summary>Marks the members of one of the types that an object may have. A run removes the mark.</summary>
    public static string InCase(string holder, int number) =>
        $"{holder}{(holder.Length == 0 ? "" : ".")}#{Literals.Number(number)}";

    public static string WithoutCases(string name) =>
        string.Join(".", name.Split('.').Where(part => part is not ['#', ..]));

    /// <summary>Whether a Greek's name is that of a member, or of a part of it.</summary>
    public static bool IsWithin(string name, string member) =>
        member.Length == 0 || name == member
        || (name.StartsWith(member, StringComparison.Ordinal) && name[member.Length] is '.' or '[');
}

/// <param name="Name">The name of the generated accessor.</param>
/// <param name="Field">The field's name in metadata.</param>
/// <param name="Owner">The accessor's parameter type or, for a static field, its owner's name in metadata.</param>
internal sealed record BoundAccessor(string Name, string Field, string FieldType, string Owner, bool IsStatic);
