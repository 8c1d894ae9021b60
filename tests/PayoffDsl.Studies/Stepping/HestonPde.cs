namespace PayoffDsl.Studies;

/// <summary>
/// Heston's equation with a boundary that is watched at every moment, by Douglas's alternating directions. It shares no
/// code with the library. The unknown is the price in shares, in x, the log price over the boundary, and the variance.
/// </summary>
internal sealed class HestonPde
{
    private const double FarthestLog = 3, GreatestVariance = 3;

    // The grids are even in the inverse hyperbolic sine of each coordinate over these.
    private const double LogScale = 0.05, VarianceScale = 0.004;

    private readonly Heston model;
    private readonly bool reflects;
    private readonly double[] x, v;
    private readonly double[,] u;
    private readonly Stencil[,] alongX, alongV;

    private HestonPde(Heston model, int cells, bool reflects, Func<double, double> payoff)
    {
        (this.model, this.reflects) = (model, reflects);
        (x, v) = (Grid(2 * cells, FarthestLog, LogScale), Grid(cells, GreatestVariance, VarianceScale));
        u = new double[x.Length, v.Length];
        (alongX, alongV) = (new Stencil[x.Length, v.Length], new Stencil[x.Length, v.Length]);
        for (int i = 0; i < x.Length; i++)
        {
            // The mean over the cell, so that it does not matter where the strike falls.
            double half = i == 0 || i == x.Length - 1 ? 0 : (x[i + 1] - x[i - 1]) / 4;
            double mean = Enumerable.Range(-50, 100).Average(k => payoff(x[i] + (half * (k + 0.5) / 50)));
            for (int j = 0; j < v.Length; j++)
            {
                (u[i, j], alongX[i, j], alongV[i, j]) = (mean, InX(i, j), InV(j));
            }
        }
    }

    /// <summary>A down-and-out call whose strike is above its barrier.</summary>
    public static double DownAndOut(Heston model, double barrier, double strike, double expiry, int cells) =>
        new HestonPde(model, cells, reflects: false, x => Math.Max(0, 1 - (strike / barrier * Math.Exp(-x))))
            .Solve(expiry, 8 * cells, Math.Log(model.Spot / barrier));

    /// <summary>A call that buys at the lowest price from today.</summary>
    public static double Lookback(Heston model, double expiry, int cells) =>
        new HestonPde(model, cells, reflects: true, x => 1 - Math.Exp(-x)).Solve(expiry, 8 * cells, 0);

    private static double[] Grid(int cells, double end, double scale) =>
        [.. Enumerable.Range(0, cells + 1).Select(i => scale * Math.Sinh(Math.Asinh(end / scale) * i / cells))];

    private static Stencil Central(double[] grid, int i, double diffusion, double drift)
    {
        double left = grid[i] - grid[i - 1], right = grid[i + 1] - grid[i];
        double below = ((2 * diffusion) - (drift * right)) / (left * (left + right));
        double above = ((2 * diffusion) + (drift * left)) / (right * (left + right));
        return new Stencil(below, -below - above, above);
    }

    private static double Cubic(double[] grid, double at, Func<int, double> value)
    {
        int[] near = [.. Enumerable.Range(Math.Max(0, Array.FindIndex(grid, point => point > at) - 2), 4)];
        return near.Sum(i =>
            near.Where(k => k != i).Aggregate(value(i), (f, k) => f * (at - grid[k]) / (grid[i] - grid[k])));
    }

    /// <summary>Solves (1 - weight A) y = b along one line, in place, by Thomas's algorithm.</summary>
    private static void Sweep(double[] line, double[] ratios, double weight, Func<int, Stencil> row)
    {
        for (int k = 0; k < line.Length; k++)
        {
            Stencil a = row(k);
            double pivot = 1 - (weight * a.Own) + (k > 0 ? weight * a.Below * ratios[k - 1] : 0);
            ratios[k] = -weight * a.Above / pivot;
            line[k] = (line[k] + (k > 0 ? weight * a.Below * line[k - 1] : 0)) / pivot;
        }

        for (int k = line.Length - 2; k >= 0; k--)
        {
            line[k] -= ratios[k] * line[k + 1];
        }
    }

    private Stencil InX(int i, int j) =>
        i == 0 && reflects ? new(0, -v[j] / (x[1] * x[1]), v[j] / (x[1] * x[1]))
        : i == 0 || i == x.Length - 1 ? default
        : Central(x, i, v[j] / 2, model.Rate - model.Dividend + (v[j] / 2));

    private Stencil InV(int j)
    {
        double reversion = model.MeanReversion - (model.Correlation * model.VolOfVariance);
        double drift = (model.MeanReversion * model.LongRunVariance) - (reversion * v[j]);
        return j == 0 ? new(0, -drift / v[1], drift / v[1])
            : j == v.Length - 1 ? new(-drift / (v[j] - v[j - 1]), drift / (v[j] - v[j - 1]), 0)
            : Central(v, j, model.VolOfVariance * model.VolOfVariance * v[j] / 2, drift);
    }

    private double Solve(double expiry, int steps, double start)
    {
        var change = new double[x.Length, v.Length];
        double[] lineX = new double[x.Length], lineV = new double[v.Length], ratios = new double[x.Length];
        for (int step = 0; step < steps; step++)
        {
            // Short steps first, where the payoff's kink is sharp.
            double dt = expiry * ((2.0 * step) + 1) / steps / steps;
            for (int j = 0; j < v.Length; j++)
            {
                for (int i = 0; i < x.Length; i++)
                {
                    lineX[i] = dt * Rate(i, j);
                }

                Sweep(lineX, ratios, dt / 2, i => alongX[i, j]);
                for (int i = 0; i < x.Length; i++)
                {
                    change[i, j] = lineX[i];
                }
            }

            for (int i = 0; i < x.Length; i++)
            {
                Buffer.BlockCopy(change, i * v.Length * sizeof(double), lineV, 0, v.Length * sizeof(double));
                Sweep(lineV, ratios, dt / 2, j => alongV[i, j]);
                for (int j = 0; j < v.Length; j++)
                {
                    u[i, j] += lineV[j];
                }
            }
        }

        return model.Spot * Math.Exp(-model.Dividend * expiry)
            * Cubic(x, start, i => Cubic(v, model.Variance, j => u[i, j]));
    }

    private double Rate(int i, int j)
    {
        (int left, int right) = (Math.Max(0, i - 1), Math.Min(x.Length - 1, i + 1));
        (int low, int high) = (Math.Max(0, j - 1), Math.Min(v.Length - 1, j + 1));
        double cross = right - left < 2 || high - low < 2 ? 0
            : (u[right, high] - u[right, low] - u[left, high] + u[left, low])
                / (x[right] - x[left]) / (v[high] - v[low]);
        return alongX[i, j].Of(u[left, j], u[i, j], u[right, j]) + alongV[i, j].Of(u[i, low], u[i, j], u[i, high])
            + (model.Correlation * model.VolOfVariance * v[j] * cross);
    }

    private readonly record struct Stencil(double Below, double Own, double Above)
    {
        public double Of(double below, double own, double above) => (Below * below) + (Own * own) + (Above * above);
    }
}
