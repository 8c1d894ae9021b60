namespace PayoffDsl.Annealing.Charts;

/// <summary>The exponential chart in three dimensions, by Rodrigues' closed forms.</summary>
internal sealed class RodriguesChart : Chart
{
    // Below this angle the closed forms cancel, and two terms of their series are exact to rounding.
    private const double SmallAngle = 1e-4;

    private readonly SquareMatrix skew = new(3);
    private readonly SquareMatrix rotation = new(3);
    private readonly SquareMatrix product = new(3);
    private readonly SquareMatrix bracket = new(3);
    private double second;
    private double third;

    public override SquareMatrix Map(SquareMatrix point)
    {
        double square = point.SumOfSquares() / 2, angle = Math.Sqrt(square);
        bool small = angle < SmallAngle;
        double first = small ? 1 - (square / 6) : Math.Sin(angle) / angle;

        // This is (1 - cos) / angle^2. The paper's tangent map prints it over the angle alone.
        second = small ? 0.5 - (square / 24) : 2 * Math.Pow(Math.Sin(angle / 2), 2) / square;
        third = small ? (1.0 / 6) - (square / 120) : (1 - first) / square;

        skew.Set(1, point);
        product.SetProduct(point, point);
        rotation.Set(second, product);
        rotation.Add(first, point);
        rotation.AddIdentity(1);
        return rotation;
    }

    public override void PullBack(SquareMatrix gradient)
    {
        product.SetProduct(skew, gradient);
        bracket.SetSkew(1, product);
        gradient.Add(-second, bracket);
        product.SetProduct(skew, bracket);
        bracket.SetSkew(1, product);
        gradient.Add(third, bracket);
    }
}
