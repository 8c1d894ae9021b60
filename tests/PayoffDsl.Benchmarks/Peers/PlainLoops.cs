using System.Runtime.CompilerServices;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>A price with its standard error, as any peer gives it.</summary>
internal readonly record struct Quote(double Price, double Error);

/// <summary>
/// What a careful quant writes without a library: System.Random, Marsaglia's polar normals, and a scalar payoff with
/// its constants worked out beforehand.
/// </summary>
internal static class PlainLoops
{
    private delegate double Path(ReadOnlySpan<double> z);

    /// <summary>Runs a payoff's own method, which works its constants out again on every path.</summary>
    public static Quote OwnMethod(IPayoff payoff, int paths) => Run(payoff.Dimension, paths, payoff.Evaluate);

    public static Quote Asian(AsianCall terms, int paths)
    {
        var (drift, diffusion) = Step(terms.Rate, terms.Volatility, terms.Expiry / terms.Fixings);
        double discount = Math.Exp(-terms.Rate * terms.Expiry), start = terms.Spot, strike = terms.Strike;
        return Run(terms.Dimension, paths, z =>
        {
            double spot = start, sum = 0;
            foreach (double normal in z)
            {
                sum += spot *= Math.Exp(drift + (diffusion * normal));
            }

            return discount * Math.Max(0, (sum / z.Length) - strike);
        });
    }

    public static Quote Cliquet(Cliquet terms, int paths)
    {
        var (drift, diffusion) = Step(terms.Rate, terms.Volatility, terms.Expiry / terms.Periods);
        double scale = Math.Exp(-terms.Rate * terms.Expiry) * terms.Notional;
        double floor = terms.LocalFloor, cap = terms.LocalCap;
        return Run(terms.Dimension, paths, z =>
        {
            double total = 0;
            foreach (double normal in z)
            {
                total += double.ClampNative(Math.Exp(drift + (diffusion * normal)) - 1, floor, cap);
            }

            return scale * Math.Max(0, total);
        });
    }

    public static Quote WorstOf(Basket terms, int paths)
    {
        var assets = new Assets(terms.Rate, terms.Volatilities, terms.Rho, terms.Expiry);
        double discount = Math.Exp(-terms.Rate * terms.Expiry), spot = terms.Spot, strike = terms.Strike;
        return Run(terms.Dimension, paths, z =>
        {
            double worst = double.MaxValue;
            for (int a = 0; a < z.Length; a++)
            {
                worst = double.MinNative(worst, assets.Growth(a, z));
            }

            return discount * Math.Max(0, strike - (spot * worst));
        });
    }

    public static Quote Himalaya(Himalaya terms, int paths)
    {
        int count = terms.Volatilities.Length;
        var assets = new Assets(terms.Rate, terms.Volatilities, terms.Rho, terms.Period);
        double scale = Math.Exp(-terms.Rate * terms.Period * count) * terms.Notional;
        double[] performance = new double[count];
        return Run(terms.Dimension, paths, z =>
        {
            Array.Fill(performance, 1);
            double total = 0;
            for (int date = 0; date < count; date++)
            {
                // An asset that has been removed is marked by zero, and is not moved.
                ReadOnlySpan<double> normals = z.Slice(date * count, count);
                int best = 0;
                for (int a = 0; a < count; a++)
                {
                    if (performance[a] > 0 && (performance[a] *= assets.Growth(a, normals)) > performance[best])
                    {
                        best = a;
                    }
                }

                (total, performance[best]) = (total + performance[best], 0);
            }

            return scale * Math.Max(0, (total / count) - 1);
        });
    }

    public static (double Drift, double Diffusion) Step(double rate, double volatility, double dt) =>
        ((rate - (0.5 * volatility * volatility)) * dt, volatility * Math.Sqrt(dt));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Quote Run(int dimension, int paths, Path path)
    {
        // With no seed, Random is xoshiro256**. A seed would select its slower legacy algorithm.
        var random = new Random();
        double[] z = new double[dimension + 1];
        double sum = 0, squares = 0;
        for (int p = 0, carried = 0; p < paths; p++, carried = (dimension - carried) & 1)
        {
            z[0] = z[dimension];
            for (int i = carried; i < dimension;)
            {
                double u = (2 * random.NextDouble()) - 1, v = (2 * random.NextDouble()) - 1, square = (u * u) + (v * v);
                if (square is < 1 and > 0)
                {
                    double scale = Math.Sqrt(-2 * Math.Log(square) / square);
                    (z[i], z[i + 1], i) = (u * scale, v * scale, i + 2);
                }
            }

            double value = path(z.AsSpan(0, dimension));
            (sum, squares) = (sum + value, squares + (value * value));
        }

        return new Quote(sum / paths, Math.Sqrt((squares - (sum * sum / paths)) / (paths - 1) / paths));
    }

    private sealed class Assets
    {
        private readonly (double Drift, double Diffusion)[] steps;
        private readonly double[] lower;

        public Assets(double rate, double[] volatilities, double correlation, double dt)
        {
            steps = [.. volatilities.Select(volatility => Step(rate, volatility, dt))];
            lower = new double[steps.Length * steps.Length];
            Correlation.Factor(correlation, steps.Length, lower);
        }

        public double Growth(int asset, ReadOnlySpan<double> z) =>
            Math.Exp(steps[asset].Drift + (steps[asset].Diffusion * Correlation.Mix(lower, asset, z)));
    }
}
