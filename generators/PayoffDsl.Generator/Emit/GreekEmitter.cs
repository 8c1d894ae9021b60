using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Differentiation;

namespace PayoffDsl.Generator.Emit;

/// <summary>Writes the methods that name the parameters, give their derivatives and move them, in one order.</summary>
internal sealed class GreekEmitter(
    IReadOnlyList<Greek> greeks, CompiledRoutines routines, KernelFields fields, CodeWriter writer)
{
    // A member of a base type is listed once for each type that its object may have.
    private readonly Dictionary<Storage, Greek> lastEntries = greeks.Where(greek => greek.Storage is not null)
        .GroupBy(greek => greek.Storage!)
        .ToDictionary(entries => entries.Key, entries => entries.Last());

    public void Emit(bool isContract, SimdMethods simd)
    {
        string parameters = isContract ? "string? datesUnavailable" : "";
        const string Routes = "this." + KernelFields.Routes;
        writer.Inherited(
            $"public override IReadOnlyList<KernelParameter> DescribeParameters({parameters}) =>"
                + (fields.HasRoutes ? $" {Routes}.Describe(" : ""),
            () => writer.Lines(greeks.Select(greek => Description(greek) + ",")),
            "[",
            fields.HasRoutes ? "]);" : "];");

        HashSet<Storage> summed =
        [
            .. routines.Greeks.AllStorages(), .. routines.Collect.AllStorages(),
            .. routines.Margins?.AllStorages() ?? [],
        ];
        writer.Inherited("public override void CollectGreeks(Span<Lanes> sums)", () =>
        {
            simd.EmitCollection();
            writer.Blank();
            Reroute("Span<Lanes> listedSums = sums;", $"sums = {Routes}.CompiledSums;");
            foreach (Greek greek in greeks)
            {
                string unlessNull = NullTest(greek) is { } isNull ? isNull + " ? sums : " : "";
                writer.Line($"sums = {unlessNull}KernelSupport.{Handover(greek, summed)};");
            }

            writer.Lines(fields.HasRoutes ? [$"{Routes}.Collect(listedSums);"] : []);
        });

        writer.Inherited("public override void MoveParameters(Span<double> steps)", () =>
        {
            Reroute("Span<double> listedSteps = steps;", $"steps = {Routes}.Spread(steps);");
            writer.Lines(greeks.Select(Move));
            writer.Lines(fields.HasRoutes ? [$"{Routes}.Gather(listedSteps);"] : []);
            writer.Line("Prepare();");
        });

        void Reroute(params string[] lines)
        {
            if (fields.HasRoutes)
            {
                writer.Block($"if (!{Routes}.IsDescribed)", () =>
                    writer.Line($"DescribeParameters({(isContract ? "null" : "")});"));
                writer.Lines(lines);
            }
        }
    }

    private string Move(Greek greek)
    {
        string unlessNull = NullTest(greek) is { } isNull ? isNull + " ? steps : " : "";
        return $"steps = {unlessNull}" + greek.Storage switch
        {
            null => "steps.Slice(1);",
            { IsScalar: true } value => $"KernelSupport.Move(new(ref {fields.Access(value)}), steps);",
            var array => $"KernelSupport.Move({fields.Access(array)}.Items<double>(), steps);",
        };
    }

    /// <summary>Returns the element of a collection expression that names the Greek, or each of an array's.</summary>
    private string Description(Greek greek)
    {
        string name = Literals.Quote(greek.Name);
        string? unavailable = greek.Unavailable is { } reason ? Literals.Quote(reason)
            : greek.FeedsDates ? "datesUnavailable"
            : null;
        if (greek.Shape is [{ IsScalar: false } rowStarts])
        {
            string starts = fields.Access(rowStarts) + ".Items<int>().ToArray()";
            return $".. KernelSupport.Rows({name}, {unavailable ?? "null"}, {starts})";
        }

        if (greek.Storage is { IsScalar: false } array)
        {
            string extents = greek.Shape.Count > 0
                ? string.Join(", ", greek.Shape.Select(fields.Access))
                : fields.Access(array) + ".Length";
            return $".. KernelSupport.Elements({name}, {unavailable ?? "null"}, {extents})";
        }

        string parameter = unavailable is null ? $"new({name})" : $"new({name}, {unavailable})";
        return NullTest(greek) is { } isNull
            ? $".. {isNull} ? [] : new KernelParameter[] {{ {parameter} }}"
            : parameter;
    }

    /// <summary>Returns the flag that is up when a nullable parameter has no value, and so no Greek.</summary>
    private string? NullTest(Greek greek) =>
        greek is { Storage.IsScalar: true, Shape: [var flag] } ? fields.Access(flag) : null;

    private string SumsOf(Storage adjoint) =>
        adjoint.IsScalar ? $"new(ref {fields.Access(adjoint)})" : fields.Sums(adjoint);

    private string Handover(Greek greek, HashSet<Storage> summed) => greek.Storage switch
    {
        { ExistingAdjoint: { } adjoint } when summed.Contains(adjoint) =>
            $"{(ReferenceEquals(lastEntries[greek.Storage], greek) ? "Drain" : "Share")}({SumsOf(adjoint)}, sums)",
        { IsScalar: false } array => $"Skip({fields.Access(array)}.Length, sums)",
        _ => "Skip(1, sums)",
    };
}
