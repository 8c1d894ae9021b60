using PayoffDsl.Contracts;
using PayoffDsl.Tests.Contracts;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Stepping;

/// <summary>Contracts under Heston, with their values in continuous time.</summary>
internal static class SteppedCases
{
    public static Heston Skewed { get; } = new(100, 0.02, 0, 0.04, 1.5, 0.04, 0.5, -0.7);

    /// <summary>The last two are from the study `heston-pde`, and the others from Fourier's integral.</summary>
    public static OrderedDictionary<string, ReferenceCase> All { get; } = new(
    [
        .. ReferenceCases.Hestons.Zip(
            "lewis-80 lewis-90 lewis-100 lewis-110 quantlib-call quantlib-put wilmott-1 wilmott-1.1".Split(' '),
            (reference, name) => KeyValuePair.Create(name, reference)),
        new("low-feller", new(new European(1, 1), AtFeller(0.04), Formulas.Price(new European(1, 1), AtFeller(0.04)))),
        new("barrier", new(new ContinuousBarrier(BarrierKind.DownAndOut, 98, 100, 1), Skewed, 2.13605)),
        new("lookback", new(new ContinuousLookback(1), Skewed, 16.3825)),
    ]);

    public static string[] GreekNames { get; } =
    [
        "Model.Spot", "Model.Rate", "Model.Dividend", "Model.Variance", "Model.MeanReversion", "Model.LongRunVariance",
        "Model.VolOfVariance", "Model.Correlation", "Strike", "Expiry",
    ];

    /// <summary>A spot of 1 and no rates, with the volatility of variance that gives a Feller ratio.</summary>
    public static Heston AtFeller(double ratio) => new(1, 0, 0, 0.04, 0.5, 0.04, Math.Sqrt(0.04 / ratio), 0.1);

    /// <summary>Returns the slopes of the Fourier price, in the order of the names.</summary>
    public static double[] Greeks(European option, Heston m)
    {
        double[] at =
        [
            m.Spot, m.Rate, m.Dividend, m.Variance, m.MeanReversion, m.LongRunVariance, m.VolOfVariance, m.Correlation,
            option.Strike, option.Expiry,
        ];
        double Price(double[] x) =>
            Formulas.Price(new European(x[8], x[9], option.Type), new(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]));
        return [.. at.Select((_, argument) => Formulas.Slope(Price, at, argument))];
    }
}
