namespace PayoffDsl.Annealing.Charts;

/// <summary>A map from skew matrices to rotations, which gives coordinates on the group around a centre.</summary>
internal abstract class Chart
{
    public static Chart Create(AnnealingChart kind, int size) => kind switch
    {
        AnnealingChart.Cayley => new CayleyChart(size),
        _ when size == 3 => new RodriguesChart(),
        _ => new ExponentialChart(size),
    };

    /// <summary>Returns the rotation at a skew matrix. The chart owns it, and overwrites it on the next call.</summary>
    public abstract SquareMatrix Map(SquareMatrix point);

    /// <summary>
    /// Applies the adjoint of the tangent map at the point last mapped. This turns a function's gradient in X, for a
    /// move from the rotation R to (I + X) R, into its gradient in the chart's coordinates.
    /// </summary>
    /// <param name="gradient">A skew matrix, which is overwritten.</param>
    public abstract void PullBack(SquareMatrix gradient);
}
