namespace PayoffDsl.Annealing.Charts;

/// <summary>The Cayley transform 2M - I, where M is the inverse of I - Y/2. Its tangent map is E to M E M'.</summary>
internal sealed class CayleyChart(int size) : Chart
{
    private readonly SquareMatrix inverse = new(size);
    private readonly SquareMatrix rotation = new(size);
    private readonly SquareMatrix product = new(size);

    public override SquareMatrix Map(SquareMatrix point)
    {
        inverse.Set(-0.5, point);
        inverse.AddIdentity(1);
        inverse.Invert();
        rotation.Set(2, inverse);
        rotation.AddIdentity(-1);
        return rotation;
    }

    public override void PullBack(SquareMatrix gradient)
    {
        product.SetProduct(gradient, inverse);
        gradient.SetTransposedProduct(inverse, product);
    }
}
