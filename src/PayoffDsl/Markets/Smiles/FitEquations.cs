namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// What the fit solves, in the language: an equation for each piece of an expiry. A draw is not of normals, but of the
/// numbers that <see cref="FitDraw"/> lays out, so that each lane takes one equation.
/// </summary>
/// <remarks>
/// A quote's equation is its miss in volatility, plus a pull that starts only where neighbouring slopes differ widely
/// or a slope is far from the quote. So clean quotes are met exactly, and noisy ones share their misses.
/// </remarks>
/// <param name="Periods">How many the draw has. The equations are the last one's.</param>
/// <param name="First">That one's first piece.</param>
/// <param name="Day">Its last day.</param>
/// <param name="Inwards">Each piece's <see cref="Piece.Inward"/>.</param>
/// <param name="Stiffness">A factor on the pulls.</param>
internal sealed record FitEquations(int Periods, int First, int Day, int[] Inwards, double Stiffness)
{
    // In the logarithm of a slope: the free distance from a neighbour, and the pull in volatility at a unit beyond it.
    private const double FreeStep = 0.4, StepPull = 7e-5;

    // The same for the distance from the quote. Between two other quotes, a steep piece only empties its range.
    private const double FreeDistance = 1.2, FreeRise = 2.5, DistancePull = 1e-2;

    // The most that a wing's log slope differs from its neighbour's.
    private const double SteepestWing = 0.3;

    public FitDraw Draw => new(Periods, Inwards.Length);

    /// <param name="z">Laid out as <see cref="Draw"/> says.</param>
    /// <param name="price">That of the option that is out of the money at its strike.</param>
    public double Miss(ReadOnlySpan<double> z, double price)
    {
        FitDraw draw = Draw;
        int row = First + (int)z[FitDraw.Piece];
        double own = z[draw.LogSlopes + row], aim = z[draw.Aims + row];
        if (Inwards[row] != 0)
        {
            return own - z[draw.LogSlopes + row + Inwards[row]] - Math.Clamp(aim, -SteepestWing, SteepestWing);
        }

        double pull = 0, rise = FreeRise;
        for (int side = -1; side <= 1; side += 2)
        {
            bool isQuoted = row + side >= First && row + side < draw.Pieces && Inwards[row + side] == 0;
            pull += isQuoted ? StepPull * Excess(own - z[draw.LogSlopes + row + side], FreeStep, FreeStep) : 0;
            rise = isQuoted ? rise : FreeDistance;
        }

        // The miss is taken in the logarithm of the price, which stays nearly linear far from the money.
        double strike = draw.StrikeOf(z), root = Math.Sqrt(Clock.Years(Day - z[FitDraw.Elapsed]));
        double deviation = Math.Exp(aim) * root, quoted = Black.Price(strike, deviation);
        double vega = root * Gaussian.Pdf(strike / deviation - 0.5 * deviation);
        pull += DistancePull * Excess(own - aim, FreeDistance, rise);
        return Math.Log(price / quoted) * quoted / vega + Stiffness * pull;
    }

    private static double Excess(double distance, double below, double above) =>
        Math.Pow(distance - Math.Clamp(distance, -below, above), 3);
}

/// <summary>
/// The equations of one period, near its slopes. Each draw ends with its option's row of the <see cref="Quadrature"/>.
/// </summary>
[Payoff]
internal sealed partial record OwnEquations(FitEquations Equations, double[] Strikes, double[] Slopes, double[] Levels)
{
    public int Dimension => Equations.Draw.Length + 1 + 2 * Strikes.Length;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        int pieces = Strikes.Length, row = Equations.Draw.Length;
        double[] slopes = new double[pieces], knots = new double[pieces], levels = new double[pieces];
        for (int piece = 0; piece < pieces; piece++)
        {
            slopes[piece] = Math.Exp(z[Equations.Draw.LogSlopes + piece]);
        }

        PriceMap.Join(slopes, Strikes, z[FitDraw.Forwards], knots, levels);
        double price = z[row];
        for (int piece = 0; piece < pieces; piece++)
        {
            price += z[row + 1 + 2 * piece] * (levels[piece] - Levels[piece])
                + z[row + 2 + 2 * piece] * (slopes[piece] - Slopes[piece]);
        }

        return Equations.Miss(z, price);
    }
}

/// <summary>The same, as functions of all the periods before too.</summary>
[Payoff]
internal sealed partial record ChainedEquations(FitEquations Equations, Law Law)
{
    public int Dimension => Equations.Draw.Length;

    public double Evaluate(ReadOnlySpan<double> z) => Equations.Miss(z, Law.Price(z));
}
