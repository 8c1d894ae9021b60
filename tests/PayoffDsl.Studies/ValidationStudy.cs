using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Studies;

/// <summary>The table in docs/validation.md. It takes the base-two logarithm of the samples for each case.</summary>
internal static class ValidationStudy
{
    private static readonly Heston[] WildModels =
        [new(100, 0, 0, 0.04, 0.5, 0.04, 2, -0.9), new(100, 0, 0, 0.04, 0.3, 0.04, 2, 0)];

    // Puts, since at these parameters a call's variance may be infinite.
    private static ReferenceCase[] TenYears =>
    [
        .. from model in WildModels
           from strike in (int[])[70, 100, 140]
           let put = new European(strike, 10, OptionType.Put)
           select new ReferenceCase(put, model, Formulas.Price(put, model)),
    ];

    public static void Run(StudyArguments arguments)
    {
        var options = new PricingOptions { Method = Method.Sobol, Samples = (long)Math.Pow(2, arguments.Number ?? 22) };
        MarkdownTable.Header(
            "Contracts", "Cases", "Most standard errors off", "Largest relative gap", "Its standard error");
        foreach ((string family, ReferenceCase[] cases) in ReferenceCases.Families)
        {
            PrintRow(family, cases, options);
        }

        PrintRow("Ten-year puts under Heston", TenYears, options);
    }

    private static void PrintRow(string family, ReferenceCase[] cases, PricingOptions options)
    {
        Miss[] misses = [.. cases.Select((reference, row) => Measure(reference, options with { Seed = row }))];
        Miss largest = misses.MaxBy(miss => miss.Gap / miss.Size);
        MarkdownTable.Row(
            family,
            $"{cases.Length}",
            $"{misses.Max(miss => miss.Gap / miss.Error):F1}",
            $"{largest.Gap / largest.Size:0.0000%}",
            $"{largest.Error / largest.Size:0.0000%}");
    }

    private static Miss Measure(ReferenceCase reference, PricingOptions options)
    {
        Greek found = reference.Estimate(reference.Model is Heston ? options with { Method = Method.Auto } : options);
        return new Miss(Math.Abs(found.Value - reference.Value), found.StandardError, Math.Abs(reference.Value));
    }

    private readonly record struct Miss(double Gap, double Error, double Size);
}
