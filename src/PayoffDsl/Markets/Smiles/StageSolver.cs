namespace PayoffDsl.Markets.Smiles;

/// <summary>Solves one expiry's equations, by Newton's method with a damping that fades as they are met.</summary>
/// <remarks>It keeps its derivatives for as long as they serve, from one set of nodes to the next too.</remarks>
internal sealed class StageSolver(int pieces, double elapsed)
{
    private const int MostSteps = 80;

    // In the logarithm of a slope: the longest step, and one after which the derivatives are taken again.
    private const double LongestStep = 0.8, LongStep = 0.15;

    // They are also taken again if a step leaves this share of the worst miss.
    private const double SlowProgress = 0.3;

    private SquareMatrix? slopes;

    /// <summary>Returns null if the steps do not settle.</summary>
    /// <param name="stage">Where to start.</param>
    /// <param name="lastMiss">In volatility, a miss from which one more step is enough.</param>
    public Stage? Solve(Stage stage, double lastMiss)
    {
        bool isStale = slopes is null;
        slopes ??= new SquareMatrix(pieces);
        double before = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] misses = stage.Misses(elapsed, isStale ? slopes : null), move = Step(slopes, misses);
            (double worst, double length) = (misses.Max(Math.Abs), move.Max(Math.Abs));
            if (!double.IsFinite(move.Sum()))
            {
                return null;
            }

            double share = Math.Min(1, LongestStep / length);
            stage = stage.With([.. stage.Period.Slopes.Zip(move, (slope, fall) => slope * Math.Exp(-share * fall))]);
            if (worst < lastMiss)
            {
                return stage;
            }

            (isStale, before) = (length > LongStep || worst > SlowProgress * before, worst);
        }

        return null;
    }

    private double[] Step(SquareMatrix slopes, double[] misses)
    {
        var damped = new SquareMatrix(pieces);
        damped.Set(1, slopes);
        for (int row = 0; row < pieces; row++)
        {
            damped[row, row] += Math.Abs(misses[row]);
        }

        damped.Invert();
        return [.. damped.ToRowMajor().Chunk(pieces).Select(row => Vectors.Dot(row, misses))];
    }
}
