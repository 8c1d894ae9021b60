namespace PayoffDsl.Tests.Quoted;

/// <summary>Crank and Nicolson's scheme in the log price, for a share of 100 with a known local volatility.</summary>
internal static class LocalPde
{
    public const double Rate = 0.03;

    private const int Steps = 200;
    private const double Spacing = 0.002;

    public static double Volatility(double spot) => 0.22 - (0.14 * Math.Tanh(2 * Math.Log(spot / 100)));

    /// <summary>Prices a call that ends at a barrier below. One far below is never touched.</summary>
    public static double DownAndOutCall(double strike, double expiry, double barrier = 15)
    {
        int today = (int)Math.Ceiling(Math.Log(100 / barrier) / Spacing), size = today + (int)(1 / Spacing);
        double dx = Math.Log(100 / barrier) / today;
        double[] spots = [.. Enumerable.Range(0, size).Select(i => barrier * Math.Exp(i * dx))];
        double[] spreads = Array.ConvertAll(spots, spot => 0.5 * Math.Pow(Volatility(spot) / dx, 2));

        // The payoff is averaged over each cell, and the first steps are implicit, to damp its kink.
        double[] values = Array.ConvertAll(spots, spot =>
            Enumerable.Range(0, 20).Average(k => Math.Max(0, (spot * Math.Exp((k - 9.5) * dx / 20)) - strike)));
        double[] ratios = new double[size], sums = new double[size];
        double time = values[0] = 0;
        for (int step = -2; step < Steps; step++)
        {
            (double dt, double share) = step < 2 ? (0.5 * expiry / Steps, 1) : (expiry / Steps, 0.5);
            for (int i = 1; i < size - 1; i++)
            {
                double drift = (Rate - (spreads[i] * dx * dx)) / (2 * dx);
                (double down, double up) = (dt * (spreads[i] - drift), dt * (spreads[i] + drift));
                double own = down + up + (dt * Rate), pivot = 1 + (share * (own - (down * ratios[i - 1])));
                double known =
                    values[i] + ((1 - share) * ((down * values[i - 1]) - (own * values[i]) + (up * values[i + 1])));
                (ratios[i], sums[i]) = (share * up / pivot, (known + (share * down * sums[i - 1])) / pivot);
            }

            values[^1] = spots[^1] - (strike * Math.Exp(-Rate * (time += dt)));
            for (int i = size - 2; i > 0; i--)
            {
                values[i] = sums[i] + (ratios[i] * values[i + 1]);
            }
        }

        return values[today];
    }
}
