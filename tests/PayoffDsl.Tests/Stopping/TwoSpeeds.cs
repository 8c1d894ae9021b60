namespace PayoffDsl.Tests.Stopping;

/// <summary>A share whose volatility is low or high for good, by a normal that comes last.</summary>
[Model]
internal sealed partial record TwoSpeeds(bool SetsState, bool SetsVariances)
{
    public const double Low = 0.08, High = 0.5, Rate = 0.08;

    public int Assets { get; } = 1;

    public int Dimension(ReadOnlySpan<double> dates) => dates.Length + Assets;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        double volatility = z[^1] > 0 ? High : Low, spot = 100, time = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            double period = dates[date] - time, variance = volatility * volatility * period;
            spot *= Math.Exp((Rate * period) - (variance / 2) + (Math.Sqrt(variance) * z[date]));
            scenario.SetSpot(date, 0, spot);
            scenario.SetDiscount(date, Math.Exp(-Rate * (time = dates[date])));
            if (SetsState)
            {
                scenario.SetState(date, 2, volatility);
            }

            if (SetsVariances)
            {
                scenario.SetVariance(date, 0, variance);
            }
        }
    }
}
