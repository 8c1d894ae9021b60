using System.Globalization;
using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Studies;

/// <summary>The table in docs/validation.md. It takes the base-two logarithm of the samples for each case.</summary>
internal static class ValidationStudy
{
    // Puts, since at these parameters a call's variance may be infinite.
    private static ReferenceCase[] TenYears =>
    [
        .. from model in new Heston[] { new(100, 0, 0, 0.04, 0.5, 0.04, 2, -0.9), new(100, 0, 0, 0.04, 0.3, 0.04, 2, 0) }
           from strike in (int[])[70, 100, 140]
           let put = new European(strike, 10, OptionType.Put)
           select new ReferenceCase(put, model, Formulas.Price(put, model)),
    ];

    public static void Run(string[] args)
    {
        long samples = 1L << (args is [var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 22);
        MarkdownTable.Header(
            "Contracts", "Cases", "Most standard errors off", "Largest relative gap", "Its standard error");
        foreach ((string family, ReferenceCase[] cases) in ReferenceCases.Families.Append(
            new("Ten-year puts under Heston", TenYears)))
        {
            (double Gap, double Error, double Size)[] results =
            [
                .. cases.Select((reference, row) =>
                {
                    Greek found =
                        reference.Estimate(new PricingOptions { Method = Method.Sobol, Samples = samples, Seed = row });
                    return (Math.Abs(found.Value - reference.Value), found.StandardError, Math.Abs(reference.Value));
                }),
            ];
            (double gap, double error, double size) = results.MaxBy(result => result.Gap / result.Size);
            MarkdownTable.Row(
                family, $"{cases.Length}", $"{results.Max(result => result.Gap / result.Error):F1}",
                    $"{gap / size:0.0000%}", $"{error / size:0.0000%}");
        }
    }
}
