using PayoffDsl.Markets;

namespace PayoffDsl.Cli;

/// <summary>A job with the contents of every file that it names, so that a worker needs none.</summary>
/// <param name="Job">All but the market and the options.</param>
/// <param name="Market">The market's parts, if there is one.</param>
/// <param name="Options">The options, but for the method.</param>
/// <param name="Method">The method's name, or null for the antithetic matrix.</param>
/// <param name="Antithetic">That matrix's file.</param>
internal sealed record PortableJob(
    PricingJob Job,
    (DateOnly Today, Curve Rates, Asset[] Assets, (int, int, double)[] Correlations)? Market,
    (long? Samples, double? Tolerance, double? RelativeTolerance, long Seed, string[] SecondOrder) Options,
    string? Method,
    byte[]? Antithetic)
{
    public static PortableJob Of(Book book)
    {
        Products products = book.Layout.Products;
        (PricingJob job, PricingOptions options) = (products.Job, products.Job.Options);
        Setting[] read = [.. book.Survey.Used.SelectMany(each => each.Product.Settings.Values)];
        Setting WithItsFile(Setting given) => given with
        {
            Matrix = Array.Find(read, each => each.Text == given.Text && each.Matrix is not null)?.Matrix,
        };
        return new(
            job with
            {
                Compiled = products.Catalogue.File is { } file
                    ? file with { Warnings = [], GeneratedCode = new Dictionary<string, string>() }
                    : null,
                Assignments = [.. job.Assignments.Select(each => (each.Name, WithItsFile(each.Setting)))],
            },
            job.Market is var (today, rates, assets, pairs)
                ? (today, rates, [.. assets], [.. pairs.Select(pair => (pair.Key.Item1, pair.Key.Item2, pair.Value))])
                : null,
            (options.Samples, options.Tolerance, options.RelativeTolerance, options.Seed, [.. options.SecondOrder]),
            job.Matrix is null ? Methods.All.Single(each => each.Method == options.Method).Name : null,
            job.Matrix is { } matrix ? File.ReadAllBytes(matrix.Path) : null);
    }

    public PricingJob ToJob() => Job with
    {
        Market = Market is var (today, rates, assets, pairs)
            ? new(today, rates, assets, pairs.ToDictionary(pair => (pair.Item1, pair.Item2), pair => pair.Item3))
            : null,
        Options = new()
        {
            Method = Antithetic is null ? Methods.Find(Method!) : PayoffDsl.Method.Antithetic(LoadMatrix(Antithetic)),
            Samples = Options.Samples,
            Tolerance = Options.Tolerance,
            RelativeTolerance = Options.RelativeTolerance,
            Seed = Options.Seed,
            SecondOrder = Options.SecondOrder,
        },
    };

    private static Antithetic LoadMatrix(byte[] saved)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoff-");
        try
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, "matrix.json"), saved);
            return PayoffDsl.Antithetic.Load(Path.Combine(folder.FullName, "matrix.json"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
