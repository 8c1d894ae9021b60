namespace PayoffDsl.Generator.Emit;

/// <summary>The fields of a kernel class: one for each storage that its methods use.</summary>
internal sealed class KernelFields(IReadOnlyList<BoundLeg> legs)
{
    public const string Routes = "parameterRoutes";

    private readonly NameScope names = new(["idle", Routes, .. legs.Select(leg => leg.Field)]);
    private readonly Dictionary<Storage, string> fields = [];
    private readonly List<Storage> inOrder = [];
    private readonly HashSet<string> savedInMethod = [];

    public IReadOnlyList<Storage> Storages => inOrder;

    /// <summary>Whether the kernel has a field for what a run must know to name its Greeks.</summary>
    public bool HasRoutes { get; init; }

    public void StartMethod() => savedInMethod.Clear();

    public string Name(Storage storage)
    {
        string field = fields.GetOrAdd(storage, () =>
        {
            // Saved values do not outlive a method, so one method's fields serve the next.
            bool IsSpare(Storage other) =>
                other.Role == StorageRole.Saved && other.Name == storage.Name && !savedInMethod.Contains(fields[other]);
            if (storage.Role == StorageRole.Saved && inOrder.Find(IsSpare) is { } spare)
            {
                return fields[spare];
            }

            inOrder.Add(storage);
            return names.Declare(storage.Name);
        });
        savedInMethod.Add(field);
        return field;
    }

    /// <summary>Returns the expression for a storage inside the kernel.</summary>
    public string Access(Storage storage) => storage.Shared ?? "this." + Name(storage);

    /// <summary>Returns the expression for an array of running sums, as long as what it differentiates.</summary>
    public string Sums(Storage accumulator, string element = "Lanes") =>
        $"{Access(accumulator)}.Resize<{element}>({Access(accumulator.Primal!)}.Length)";

    public void Declare(CodeWriter writer)
    {
        (string Comment, StorageRole[] Roles)[] sections =
        [
            ("Copies of the parameters.", [StorageRole.Parameter]),
            ("Work that is the same on every path, which Prepare does once.", [StorageRole.Hoisted]),
            ("Workspace: scratch arrays, and what a backward sweep needs from the forward one.",
                [StorageRole.Scratch, StorageRole.ScratchAdjoint, StorageRole.Saved]),
            ("Running sums of derivatives, for the Greeks.", [StorageRole.Accumulator]),
        ];
        foreach ((string comment, StorageRole[] roles) in sections)
        {
            List<Storage> section = inOrder.FindAll(storage => roles.Contains(storage.Role));
            writer.Lines(section.Count == 0 ? [] : ["// " + comment, .. section.Select(Declaration), ""]);
        }

        if (legs.Count > 0)
        {
            writer.Line("// The contracts that this one calls. Their kernels run first, and leave their values here.");
            writer.Lines([.. legs.Select(Declaration), ""]);
        }

        if (HasRoutes)
        {
            writer.Line("// How the parameters were reached, which decides the names of their Greeks.");
            writer.Lines($"public readonly ParameterRoutes {Routes} = new();", "");
        }
    }

    private static string Declaration(BoundLeg leg) => $"public readonly HeldLegs {leg.Field} = "
        + $"new(scenario, {Literals.Quote(leg.Name)}{(leg.HasGreeks ? "" : ", hasGreeks: false")});";

    private string Declaration(Storage storage) => (storage.Role == StorageRole.Parameter ? "public " : "private ")
        + (storage.IsScalar
            ? $"{Expression.TypeName(storage.Type, storage.Varies)} {fields[storage]};"
            : $"readonly KernelArray {fields[storage]} = new();");
}
