namespace PayoffDsl.Markets.Smiles;

/// <summary>Inverts one period's map at many log prices at once. A draw is a log price and a guess.</summary>
[Payoff]
internal sealed partial record Inversion(double[] Slopes, double[] Knots, double[] Levels, double Root)
{
    public int Dimension => 2;

    public double Evaluate(ReadOnlySpan<double> z) => PriceMap.Invert(Slopes, Knots, Levels, z[0], Root, z[1]).W;
}
