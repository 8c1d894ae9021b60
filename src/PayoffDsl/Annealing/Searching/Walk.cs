using System.Runtime.CompilerServices;
using PayoffDsl.Annealing.Charts;
using PayoffDsl.Fitting;

namespace PayoffDsl.Annealing.Searching;

/// <summary>
/// The one annealing iteration behind every schedule: a stochastic gradient step and a shot of heat on a skew matrix
/// Y, whose chart gives the matrix <c>chart(Y) * centre</c>.
/// </summary>
internal sealed class Walk
{
    // Unnormalised steps on a large notional throw Y so far that its rotation would be lost to rounding.
    private const double FarthestPoint = 1e4;

    // A report costs about as much as this many steps.
    private const int ShortestStretch = 32;

    private readonly Search search;
    private readonly Cooling cooling;
    private readonly Subspace? subspace;
    private readonly int rank;
    private readonly Chart chart;
    private readonly PairObjective objective;
    private readonly SquareMatrix centre;
    private readonly SquareMatrix matrix;
    private readonly SquareMatrix point;
    private readonly SquareMatrix gradient;
    private readonly LaneBuffer heat = new();
    private double meanSquaredGradient;

    public Walk(Search search, Antithetic start, Cooling cooling)
    {
        (this.search, this.cooling, subspace) = (search, cooling, start.Subspace);
        rank = subspace?.Rank ?? start.Dimension;
        double[] core = subspace is null ? start.ToDense().Core : start.Core;
        (centre, matrix) = (new SquareMatrix(rank, core), new SquareMatrix(rank, core));
        (point, gradient) = (new SquareMatrix(rank), new SquareMatrix(rank));
        objective = new PairObjective(search, subspace, rank, cooling);
        chart = Chart.Create(search.Options.Chart, rank);
        chart.Map(point);
    }

    /// <summary>Takes every step, and returns where the walk ends.</summary>
    /// <param name="checkpoints">Into about how many stretches to cut the walk. Early ones are shorter.</param>
    /// <param name="report">Receives the matrix between one stretch and the next.</param>
    public Antithetic Run(int checkpoints = 1, Action<Antithetic>? report = null)
    {
        int stretch = ((cooling.Steps - 1) / checkpoints) + 1;
        for (int step = 0, reported = 0; step < cooling.Steps && !search.Draws.Exhausted; step++)
        {
            if (report is not null && step - reported >= Math.Min(stretch, ShortestStretch + (reported / 4)))
            {
                report(Snapshot());
                reported = step;
            }

            Step(step);
            search.Steps++;
        }

        return Snapshot();
    }

    // The norm of the paper's inner product, in which each plane's angle counts once.
    private static double SquaredNorm(SquareMatrix skew) => skew.SumOfSquares() / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int step)
    {
        (double rate, double temperature) = cooling.At(step);
        objective.Differentiate(matrix, gradient);
        if (cooling.Recentres)
        {
            centre.Set(1, matrix);
            point.Clear();
        }
        else
        {
            chart.PullBack(gradient);

            // The penalty |Y|^2, outside the ball whose exponential covers the component.
            if (SquaredNorm(point) > Math.PI * Math.PI * (rank / 2))
            {
                gradient.Add(2, point);
            }
        }

        double squaredGradient = SquaredNorm(gradient);
        if (double.IsFinite(squaredGradient))
        {
            point.Add(-rate * Normaliser(step, squaredGradient), gradient);
        }

        if (temperature > 0 && double.IsFinite(temperature))
        {
            point.AddSkew(Math.Sqrt(rate * temperature), search.Heat.NextNormals(rank * (rank - 1) / 2, heat));
        }

        double distance = Math.Sqrt(SquaredNorm(point));
        if (distance > FarthestPoint)
        {
            point.Set(FarthestPoint / distance, point);
        }

        matrix.SetProduct(chart.Map(point), centre);
    }

    // The default search divides by the gradient's recent size, which makes its rate an angle.
    private double Normaliser(int step, double squaredGradient)
    {
        if (cooling.Schedule != AnnealingSchedule.Adaptive)
        {
            return 1;
        }

        meanSquaredGradient += (squaredGradient - meanSquaredGradient) / Math.Min(step + 1, 8);
        return meanSquaredGradient > 0 ? 1 / Math.Sqrt(meanSquaredGradient) : 0;
    }

    private Antithetic Snapshot()
    {
        double[] core = matrix.ToRowMajor();
        Orthogonality.Restore(core, rank, rank);
        return Antithetic.Within(subspace, rank, core);
    }
}
