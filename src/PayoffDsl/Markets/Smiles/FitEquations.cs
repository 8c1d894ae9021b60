namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// What the fit solves, in the language: an equation for each piece of an expiry. A draw is not of normals, but of the
/// numbers that <see cref="FitDraw"/> lays out, so that each lane takes one equation.
/// </summary>
/// <remarks>
/// A quote's equation is its miss in volatility, plus a pull that starts only where neighbouring slopes differ widely
/// or a slope is far from the quote. So clean quotes are met exactly, and noisy ones share their misses.
/// </remarks>
/// <param name="Law">The periods. The equations are those of the last.</param>
/// <param name="Inwards">Each piece's <see cref="Piece.Inward"/>.</param>
/// <param name="Stiffness">A factor on the pulls.</param>
internal sealed record FitEquations(Law Law, int[] Inwards, double Stiffness)
{
    // In the logarithm of a slope: the free distance from a neighbour, and the pull in volatility at a unit beyond it.
    private const double FreeStep = 0.4, StepPull = 7e-5;

    // The same for the distance from the quote. Between two other quotes, a steep piece only empties its range.
    private const double FreeDistance = 1.2, FreeRise = 2.5, DistancePull = 1e-2;

    // The most that a wing's log slope differs from its neighbour's.
    private const double SteepestWing = 0.3;

    public double Miss(ReadOnlySpan<double> z, bool isChained)
    {
        FitDraw draw = Law.Draw;
        int first = Law.FirstPieces[draw.Periods - 1], row = first + (int)z[FitDraw.Piece];
        double price = Law.Price(z, isChained), own = z[draw.LogSlopes + row], aim = z[draw.Aims + row];
        if (Inwards[row] != 0)
        {
            return own - z[draw.LogSlopes + row + Inwards[row]] - Math.Clamp(aim, -SteepestWing, SteepestWing);
        }

        double pull = 0, rise = FreeRise;
        for (int side = -1; side <= 1; side += 2)
        {
            bool isQuoted = row + side >= first && row + side < draw.Pieces && Inwards[row + side] == 0;
            pull += isQuoted ? StepPull * Excess(own - z[draw.LogSlopes + row + side], FreeStep, FreeStep) : 0;
            rise = isQuoted ? rise : FreeDistance;
        }

        // The miss is taken in the logarithm of the price, which stays nearly linear far from the money.
        double strike = Law.Strike(z), root = Math.Sqrt(Clock.Years(Law.Days[draw.Periods] - z[FitDraw.Elapsed]));
        double deviation = Math.Exp(aim) * root, quoted = Black.Price(strike, deviation);
        double vega = root * Gaussian.Pdf(strike / deviation - 0.5 * deviation);
        pull += DistancePull * Excess(own - aim, FreeDistance, rise);
        return Math.Log(price / quoted) * quoted / vega + Stiffness * pull;
    }

    private static double Excess(double distance, double below, double above) =>
        Math.Pow(distance - Math.Clamp(distance, -below, above), 3);
}

/// <summary>The equations of one period, from the nodes that it starts with.</summary>
[Payoff]
internal sealed partial record OwnEquations(FitEquations Equations)
{
    public int Dimension => Equations.Law.Draw.Length;

    public double Evaluate(ReadOnlySpan<double> z) => Equations.Miss(z, isChained: false);
}

/// <summary>The same, as functions of all the periods before too.</summary>
[Payoff]
internal sealed partial record ChainedEquations(FitEquations Equations)
{
    public int Dimension => Equations.Law.Draw.Length;

    public double Evaluate(ReadOnlySpan<double> z) => Equations.Miss(z, isChained: true);
}

/// <summary>The prices of options at the end of one period.</summary>
[Payoff]
internal sealed partial record OptionPrices(Law Law)
{
    public int Dimension => Law.Draw.Length;

    public double Evaluate(ReadOnlySpan<double> z) => Law.Price(z, isChained: false);
}
