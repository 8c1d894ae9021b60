using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>
/// A note on the worst performance of one asset or many. On the first date that it is at or above the trigger, the
/// note repays with a coupon for each date so far. If it never is, the note repays on the last date: in full at or
/// above the protection, and otherwise in proportion to the performance.
/// </summary>
/// <param name="Dates">When the note may be called. It matures on the last.</param>
/// <param name="Coupon">The coupon for one period, as a share of the notional.</param>
/// <param name="Protection">The performance at maturity below which capital is lost, such as 0.6.</param>
/// <param name="Trigger">The performance at which the note is called.</param>
/// <param name="Notional">What the payoff is multiplied by.</param>
/// <param name="InitialLevels">
/// The prices that performances are measured from. The default is today's, which move with the spots and so leave no
/// delta.
/// </param>
/// <param name="Smoothing">
/// The width, in units of performance, of a band over which each jump is spread. That changes the price, and
/// the Greeks do not need it. At zero the contract is exact.
/// </param>
[Payoff]
public sealed partial record Autocallable(
    double[] Dates,
    double Coupon,
    double Protection,
    double Trigger = 1,
    double Notional = 1,
    double[]? InitialLevels = null,
    double Smoothing = 0) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    bool ICheckedContract.FollowsTheSpots => InitialLevels is null;

    (double, string)? ICheckedContract.Start => Starts.Unless(InitialLevels, nameof(InitialLevels));

    /// <inheritdoc/>
    public double Evaluate(Scenario s)
    {
        if (Smoothing > 0)
        {
            return Smoothed(s);
        }

        double worst = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            worst = s.WorstPerformance(date, InitialLevels);
            if (worst >= Trigger)
            {
                return Notional * (s.Discount(date) * (1 + Coupon * (date + 1)));
            }
        }

        double loss = worst >= Protection ? 0 : 1 - worst;
        return Notional * (s.Discount(Dates.Length - 1) * (1 - loss));
    }

    void ICheckedContract.Check(Setting setting)
    {
        Require.Finite(Coupon);
        Require.NotNegative(Protection);
        Require.NotNegative(Trigger);
        Require.Finite(Notional);
        Require.NotNegative(Smoothing);
        TermChecks.InitialLevels(InitialLevels, setting, Dates);
    }

    private double Smoothed(Scenario s)
    {
        double alive = 1, paid = 0, worst = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            worst = s.WorstPerformance(date, InitialLevels);
            double stays = Smooth.Step(Trigger - worst, Smoothing);
            paid += alive * (1 - stays) * s.Discount(date) * (1 + Coupon * (date + 1));
            alive *= stays;
        }

        double loss = Smooth.Step(Protection - worst, Smoothing) * (1 - worst);
        return Notional * (paid + alive * s.Discount(Dates.Length - 1) * (1 - loss));
    }
}
