using PayoffDsl.Generator.Analysis;

namespace PayoffDsl.Generator.Emit;

/// <summary>Writes the methods that name the parameters and hand over their derivatives, both in one order.</summary>
internal sealed class GreekEmitter(IReadOnlyList<Greek> greeks, CompiledRoutines routines, KernelFields fields, CodeWriter writer)
{
    public void Emit(bool isContract, SimdMethods simd)
    {
        writer.Line("/// <inheritdoc/>");
        writer.Block(
            $"public override IReadOnlyList<KernelParameter> DescribeParameters({(isContract ? "string? datesUnavailable" : "")}) =>",
            () => greeks.ToList().ForEach(Describe),
            "[",
            "];");

        HashSet<Storage?> summed =
            [.. routines.Greeks.AllInstructions().Concat(routines.Collect.AllInstructions()).Select(instruction => instruction.Storage)];
        writer.Line("/// <inheritdoc/>");
        writer.Block("public override void CollectGreeks(Span<Lanes> sums)", () =>
        {
            simd.EmitCollection();
            writer.Blank();
            foreach (Greek greek in greeks)
            {
                writer.Line($"sums = {(IsNull(greek) is { } absent ? absent + " ? sums : " : "")}KernelSupport.{Handover(greek, summed)};");
            }
        });
    }

    private void Describe(Greek greek)
    {
        string name = Identifiers.Quote(greek.Name);
        string? unavailable = greek.Unavailable is { } reason ? Identifiers.Quote(reason) : greek.FeedsDates ? "datesUnavailable" : null;
        if (greek.Shape is [{ IsScalar: false } starts])
        {
            writer.Line($".. KernelSupport.Rows({name}, {unavailable ?? "null"}, {fields.Access(starts)}.Items<int>().ToArray()),");
        }
        else if (greek.Storage is { IsScalar: false } array)
        {
            IEnumerable<string> extents = greek.Shape.Count > 0 ? greek.Shape.Select(fields.Access) : [fields.Access(array) + ".Length"];
            writer.Line($".. KernelSupport.Elements({name}, {unavailable ?? "null"}, {string.Join(", ", extents)}),");
        }
        else
        {
            string parameter = unavailable is null ? $"new({name})" : $"new({name}, {unavailable})";
            writer.Line(IsNull(greek) is { } absent ? $".. {absent} ? [] : new KernelParameter[] {{ {parameter} }}," : parameter + ",");
        }
    }

    /// <summary>For a nullable parameter, which has a Greek only when it has a value, the test of that.</summary>
    private string? IsNull(Greek greek) => greek is { Storage.IsScalar: true, Shape: [var flag] } ? fields.Access(flag) : null;

    private string Handover(Greek greek, HashSet<Storage?> summed) => greek.Storage switch
    {
        { ExistingAdjoint: { } adjoint } when summed.Contains(adjoint) =>
            $"Drain({(adjoint.IsScalar ? $"new(ref {fields.Access(adjoint)})" : fields.Sums(adjoint))}, sums)",
        { IsScalar: false } array => $"Skip({fields.Access(array)}.Length, sums)",
        _ => "Skip(1, sums)",
    };
}
