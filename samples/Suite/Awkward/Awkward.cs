namespace PayoffDsl.Samples;

/// <summary>Payoffs chosen to mislead a pilot or an error bar. Each has a price by formula or by quadrature.</summary>
public static class Awkward
{
    /// <summary>Every payoff, by the name that the docs' tables use.</summary>
    public static IReadOnlyDictionary<string, IPayoff> All { get; } = new OrderedDictionary<string, IPayoff>
    {
        // Jumps: with no gradient and no mean direction, with no gradient in many dimensions, and on every date.
        ["corridor"] = new TerminalOption(TerminalKind.Corridor, Low: 90, High: 107, Volatility: 0.2, Steps: 12),
        ["digital-asian"] = new GeometricAsianPut(Digital: true, Strike: 90, Volatility: 0.2, Fixings: 64),
        ["knock-out"] = new UpAndOutCall(Spot: 100, Strike: 100, Barrier: 125, Volatility: 0.2, Observations: 12),

        // Several exercise regions: two rare ones, five rare ones, and a rare one hidden behind a common one.
        ["far-strangle"] = new TerminalOption(TerminalKind.Strangle, Low: 45, High: 220, Volatility: 0.2, Steps: 12),
        ["far-best-of"] = new IndependentBestOf(Strike: 200, Volatility: 0.2, Assets: 5),
        ["hidden-crash"] = new TerminalOption(
            TerminalKind.CallAndCrashPuts, Low: 43, High: 100, Volatility: 0.2, Steps: 12),

        // A heavy tail, a one-in-ten-million event, and a rare event that lies in no direction.
        ["fourth-power"] = new TerminalOption(TerminalKind.Power, Low: 0, High: 100, Volatility: 0.6, Steps: 12),
        ["rare-asian"] = new GeometricAsianPut(Digital: false, Strike: 54, Volatility: 0.2, Fixings: 64),
        ["far-variance"] = new VarianceCall(
            Notional: 10_000, Strike: 0.13, Rate: 0.02, Volatility: 0.2, Expiry: 1, Periods: 12),

        // No low-dimensional structure.
        ["best-of-100"] = new IndependentBestOf(Strike: 150, Volatility: 0.2, Assets: 100),
    };
}
