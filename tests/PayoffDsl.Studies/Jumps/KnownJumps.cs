using PayoffDsl.Samples;

namespace PayoffDsl.Studies;

/// <summary>A figure from outside this library, and the uncertainty of that figure itself.</summary>
internal readonly record struct Known(double Value, double Error);

/// <summary>A contract that jumps, with its price and Greeks.</summary>
/// <param name="Name">Its name in <see cref="Jumping"/>.</param>
/// <param name="Payoff">The contract under its model.</param>
/// <param name="Spot">The name of the Greek in the spot, or in the first asset's.</param>
/// <param name="Price">Its price.</param>
/// <param name="Greeks">First derivatives, by name.</param>
/// <param name="SecondOrder">Second derivatives, once in <paramref name="Spot"/> and once in the name.</param>
internal sealed record KnownJump(
    string Name,
    IPayoff Payoff,
    string Spot,
    Known Price,
    IReadOnlyDictionary<string, Known> Greeks,
    IReadOnlyDictionary<string, Known> SecondOrder)
{
    /// <summary>By quadrature, but for worst-of, which is a long run on Sobol points.</summary>
    public static IReadOnlyList<KnownJump> All { get; } =
    [
        Of("digital-asian", new(47.8276, 5e-5), [("Model.Spot", 2.52648, 5e-6)], [("Model.Spot", -0.01837, 5e-6)]),
        Of("knock-out", new(2.581483, 5e-7),
            [("Model.Spot", 0.0167504, 5e-8), ("Model.Volatility", -16.4009, 5e-5), ("Barrier", 0.191823, 5e-7)],
            [("Model.Spot", -0.006953, 5e-7), ("Model.Volatility", -0.7270, 5e-5)]),
        Of("autocall", new(96.551417, 5e-7),
            [("Model.Spot", 0.407839, 5e-7), ("Model.Volatility", -37.3886, 5e-5), ("Protection", -0.11782, 5e-6)],
            [("Model.Spot", -0.023803, 5e-7), ("Model.Volatility", 1.2594, 5e-5)]),
        Of("worst-of", new(88.2044, 1e-3), [("Model.Spots[0]", 0.2902, 2e-4)], [("Model.Spots[0]", -0.0228, 2e-4)]),
        Of("phoenix", new(99.628712, 5e-7),
            [("Model.Spot", 0.173179, 5e-7), ("Model.Volatility", -42.2829, 5e-5), ("CouponBarrier", -0.080694, 5e-7)],
            [("Model.Spot", -0.015188, 5e-7), ("Model.Volatility", 2.7413, 5e-5)]),
    ];

    // The spot's Greek comes first.
    private static KnownJump Of(
        string name, Known price, (string Name, double, double)[] greeks, (string, double, double)[] secondOrder) =>
        new(name, Jumping.All.GetValueOrDefault(name) ?? Jumping.Others[name], greeks[0].Name, price,
            ByName(greeks), ByName(secondOrder));

    private static OrderedDictionary<string, Known> ByName((string Name, double Value, double Error)[] figures) =>
        new(figures.Select(figure => KeyValuePair.Create(figure.Name, new Known(figure.Value, figure.Error))));
}
