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
    // Above the rounding here, and above every gap between the script's two resolutions.
    private const double Accuracy = 1e-7;

    /// <summary>From jump_references.py.</summary>
    public static IReadOnlyList<KnownJump> All { get; } =
    [
        Of("digital-asian", 47.82761920,
            ("Model.Spot", 2.52658580, -0.01837427),
            ("Model.Volatility", -24.64649351, -10.10868221),
            ("Strike", -2.52658580, -0.00689159)),
        Of("knock-out", 2.58148294,
            ("Model.Spot", 0.01675036, -0.00695321),
            ("Model.Volatility", -16.40087814, -0.72704058),
            ("Barrier", 0.19182251, 0.00591792)),
        Of("autocall", 96.55141698,
            ("Model.Spot", 0.40783904, -0.02380248),
            ("Model.Volatility", -37.38859204, 1.25945584),
            ("Protection", -0.11781975, 0.00923302),
            ("Trigger", -0.28791885, 0.01018200)),
        Of("worst-of", 88.20770259,
            ("Model.Spots[0]", 0.29008649, -0.02292109),
            ("Model.Volatilities[0]", -22.03471068, 0.28625493),
            ("Model.Spots[1]", 0.30929873, 0.00678378),
            ("Model.Correlation[0,1]", 3.69933750, -0.17351330)),
        Of("phoenix", 99.62871158,
            ("Model.Spot", 0.17317918, -0.01518767),
            ("Model.Volatility", -42.28288850, 2.74128355),
            ("CouponBarrier", -0.08069426, 0.00675813),
            ("Protection", -0.13596103, 0.01077972),
            ("Trigger", 0.00163689, -0.00078439)),
        Of("double-knock-out", 3.41402993,
            ("Model.Spot", 0.04331301, -0.00724295),
            ("Model.Volatility", -15.39736264, -0.72025933),
            ("Lower", -0.01055352, 0.00199616),
            ("Upper", 0.18806246, 0.00694437)),
        Of("heston-range", 56.81084017,
            ("Model.Spot", -0.01942235, -0.22794544),
            ("Model.Variance", -343.51938247, -0.39466051),
            ("Lower", -1.90894678, 0.11613374),
            ("Upper", 1.51084735, 0.10749504),
            ("Model.Correlation", -0.09033268, 0.83193488)),
        Of("heston-autocall", 96.95722994,
            ("Model.Spot", 0.40411262, -0.02463466),
            ("Model.Variance", -54.58728009, 0.72444338),
            ("Protection", -0.18482470, 0.01232746),
            ("Trigger", -0.16651551, 0.00418508),
            ("Model.Correlation", 0.20500343, 0.05000539)),
        Of("ladder", 12.35029621,
            ("Model.Spot", 0.70975316, 0.01852943),
            ("Model.Volatility", 44.13180835, -0.67988831),
            ("Strike", -0.59101767, -0.02055950),
            ("Rung", 0.04767466, 0.02030062)),
        Of("leader", 14.70984562,
            ("Model.Spots[0]", 0.32725771, 0.02229844),
            ("Model.Volatilities[0]", 27.47171758, 0.72588076),
            ("Model.Spots[1]", 0.39622387, -0.01036622),
            ("Model.Correlation[0,1]", -3.44676910, -0.11452555),
            ("Choice", 5.08572939, 0.14058897)),
    ];

    /// <summary>Returns the price, then the Greeks of each order, with how far each is from its reference.</summary>
    public (string Name, Greek Found, double Miss)[] Figures(Risk risk) =>
    [
        ("Price", AsGreek(risk.Price), risk.Price.Price - Price.Value),
        .. Greeks.Select(known => (known.Key, risk[known.Key], risk[known.Key].Value - known.Value.Value)),
        .. SecondOrder.Where(_ => risk.SecondOrder.Count > 0).Select(known =>
            ($"{Spot} x {known.Key}", risk[Spot, known.Key], risk[Spot, known.Key].Value - known.Value.Value)),
    ];

    /// <summary>Returns a price with the error of which 1.96 make its 95% interval.</summary>
    private static Greek AsGreek(Estimate price) =>
        new(price.Price, (price.ConfidenceInterval().High - price.Price) / 1.96);

    // The spot's row comes first.
    private static KnownJump Of(string name, double price, params (string Name, double First, double Second)[] rows) =>
        new(
            name,
            Jumping.All.GetValueOrDefault(name) ?? Jumping.Others[name],
            rows[0].Name,
            new Known(price, Accuracy),
            rows.ToDictionary(row => row.Name, row => new Known(row.First, Accuracy)),
            rows.ToDictionary(row => row.Name, row => new Known(row.Second, Accuracy)));
}
