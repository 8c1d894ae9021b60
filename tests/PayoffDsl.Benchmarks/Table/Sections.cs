namespace PayoffDsl.Benchmarks;

internal static class Sections
{
    public static OrderedDictionary<string, Func<IEnumerable<Row>>> All { get; } = new()
    {
        ["kernels"] = KernelRows.Measure,
        ["crude"] = PricingRows.Crude,
        ["suite"] = PricingRows.WholeSuite,
        ["greeks"] = PricingRows.Greeks,
        ["search"] = SearchRows.Annealing,
        ["auto"] = SearchRows.Auto,
        ["scaling"] = ScalingRows.Measure,
        ["fresh"] = FreshProcessRows.Measure,
        ["generator"] = GeneratorRows.Measure,
    };

    public static void Print(IEnumerable<string> names)
    {
        Console.WriteLine(Row.Header);
        foreach (Row row in names.SelectMany(name => All[name]()))
        {
            Console.WriteLine(row);
        }
    }
}
