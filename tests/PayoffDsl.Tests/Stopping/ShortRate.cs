namespace PayoffDsl.Tests.Stopping;

/// <summary>A rate that is set at the start of each period, so that no discount shows it until the end.</summary>
[Model]
internal sealed partial record ShortRate(bool SetsState)
{
    public int Assets { get; } = 1;

    public int Dimension(ReadOnlySpan<double> dates) => dates.Length * Assets;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        double rate = 0.04, interest = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            interest += rate;
            rate += 0.02 * z[date];
            scenario.SetSpot(date, 0, 1);
            scenario.SetDiscount(date, Math.Exp(-interest));
            scenario.SetState(date, 0, SetsState ? rate : 0);
        }
    }
}
