using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// With nothing random left, a tie in <c>Max</c> or in a comparison is on every path, and the price itself has a kink
/// or a jump. The paths then give the slope of one side, by a rule that has nothing to do with the contract.
/// </summary>
internal static class TieCheck
{
    // As a share of the parameter. A gap that is real is no larger from this many times farther.
    private const double Step = 1e-10, Farther = 16;

    // As a share of the slopes or of the price, a gap that is rounding.
    private const double Rounding = 1e-7;

    // Each parameter takes five kernels.
    private const int MostParameters = 256;

    /// <summary>Gives each such Greek the mean of its two slopes, and returns a warning.</summary>
    public static Notice[] Settle(PricingRun run, Greek[] greeks)
    {
        if (run.Workers.First.Kernel.ChannelVersion == KernelChannel.First || greeks.Length > MostParameters)
        {
            return [];
        }

        List<string> names = [];
        foreach ((int i, KernelParameter parameter) in run.Parameters.Index())
        {
            if (parameter is { Unavailable: null, IsPathwise: false } && double.IsFinite(greeks[i].Value)
                && AtATie(run, i) is { } settled)
            {
                greeks[i] = settled;
                names.Add(parameter.Name);
            }
        }

        string finding = $"The price has no derivative in {GreekNames.List(names)}: nothing random is left, and it " +
            "sits on a kink or a jump, as at the strike on the day of expiry. Each Greek is the mean of the slopes " +
            "on the two sides, and its error is half of their gap, or infinite at a jump.";
        return names.Count == 0 ? [] : [new(NoticeKind.NoDerivative, finding) { Parameters = names }];
    }

    private static Greek? AtATie(PricingRun run, int parameter)
    {
        try
        {
            run.Workers.NewKernel().Moved(parameter, 0, out double value);
            double step = Step * (value == 0 ? 1 : Math.Abs(value));
            var (below, above) = (At(run, parameter, -step), At(run, parameter, step));
            var (farBelow, farAbove) = (At(run, parameter, -Farther * step), At(run, parameter, Farther * step));
            bool IsGap(Func<(double Price, double Slope), double> figure) =>
                Math.Abs(figure(above) - figure(below)) is var gap
                && gap > Rounding * Math.Abs(figure(above)) && 2 * gap > Math.Abs(figure(farAbove) - figure(farBelow));
            double mean = (below.Slope + above.Slope) / 2;
            return IsGap(side => side.Price) ? new Greek(mean, double.PositiveInfinity)
                : IsGap(side => side.Slope) ? new Greek(mean, Math.Abs(above.Slope - below.Slope) / 2)
                : null;
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            // The parameter is at the end of its range, so only one side counts.
            return null;
        }
    }

    private static (double Price, double Slope) At(PricingRun run, int parameter, double step)
    {
        PayoffKernel kernel = run.Workers.NewKernel().Moved(parameter, step, out _);
        Lanes[] value = new Lanes[1], sums = new Lanes[run.Parameters.Count];
        kernel.AccumulateGreeks(new Lanes[run.Dimension], [Lanes.One], value);
        kernel.CollectGreeks(sums);
        return (value[0][0], sums[parameter][0]);
    }
}
