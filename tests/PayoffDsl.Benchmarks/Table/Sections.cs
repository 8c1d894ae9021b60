namespace PayoffDsl.Benchmarks;

internal static class Sections
{
    public static OrderedDictionary<string, Func<IEnumerable<Row>>> All { get; } = new()
    {
        ["kernels"] = KernelRows.Measure,
        ["idioms"] = IdiomRows.Measure,
        ["crude"] = PricingRows.Crude,
        ["suite"] = PricingRows.WholeSuite,
        ["greeks"] = PricingRows.Greeks,
        ["jumps"] = JumpRows.Measure,
        ["steps"] = StepRows.Measure,
        ["markets"] = MarketRows.Measure,
        ["exercise"] = ExerciseRows.Measure,
        ["search"] = SearchRows.Measure,
        ["auto"] = AccuracyRows.Measure,
        ["scaling"] = ScalingRows.Measure,
        ["cluster"] = ClusterRows.Measure,
        ["package"] = PackageRows.Measure,
        ["memory"] = MemoryRows.Measure,
        ["generator"] = GeneratorRows.Measure,
    };

    /// <summary>Prints each row beside its target as it is measured, and returns them all.</summary>
    public static List<Row> Measure(IEnumerable<string> names)
    {
        List<Row> rows = [];
        Console.WriteLine(Row.Header);
        foreach (Row row in names.SelectMany(name => All[name]()))
        {
            Console.WriteLine($"{row} {row.Target}".TrimEnd());
            rows.Add(row);
        }

        return rows;
    }
}
