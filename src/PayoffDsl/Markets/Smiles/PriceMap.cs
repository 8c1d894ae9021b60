namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// Bass's local volatility (Conze and Henry-Labordere, "Bass construction with multi-marginals", 2021), in the
/// language. At the end of a period the price over its forward is a rising function of a Brownian motion, and before
/// that it is the function's mean. So it is a martingale whatever the function is, and needs no time steps.
/// </summary>
/// <remarks>
/// Here the function's logarithm is <c>level + slope * w</c> on each piece, and a slope is a local volatility. A piece
/// ends at its knot, and the last one's is beyond any motion.
/// </remarks>
internal static class PriceMap
{
    // In deviations of the period. After a Newton step this short, about its square is left.
    private const double LastStep = 2e-4;
    private const int MostSteps = 64;

    // The motion at which the outer pieces end.
    private const double Endless = 1e100;

    /// <summary>Joins the pieces up, given a log strike in each and the log forward.</summary>
    /// <remarks>
    /// The steeper of two pieces takes more of the way between their strikes. So a piece can empty the whole range
    /// between its neighbours, or gather at its strike, as quotes on the edge of arbitrage need.
    /// </remarks>
    public static void Join(
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> strikes,
        double forward,
        Span<double> knots,
        Span<double> levels)
    {
        double atStrike = 0;
        for (int piece = 0; piece < slopes.Length; piece++)
        {
            int next = Math.Min(piece + 1, slopes.Length - 1);
            double gap = strikes[next] - strikes[piece], between = Math.Sqrt(slopes[piece] * slopes[next]);
            levels[piece] = strikes[piece] - forward - slopes[piece] * atStrike;
            knots[piece] = next > piece ? atStrike + gap / (slopes[piece] + between) : Endless;
            atStrike += gap / between;
        }
    }

    /// <summary>Returns the log price at the end of the period, and its volatility.</summary>
    public static (double Log, double Volatility) AtEnd(
        ReadOnlySpan<double> slopes, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double w)
    {
        double level = levels[0], slope = slopes[0];
        for (int piece = 1; piece < slopes.Length; piece++)
        {
            (level, slope) = w > knots[piece - 1] ? (levels[piece], slopes[piece]) : (level, slope);
        }

        return (level + slope * w, slope);
    }

    /// <summary>Returns the motion at which <see cref="AtEnd"/> gives a log price.</summary>
    public static double InvertAtEnd(
        ReadOnlySpan<double> slopes, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double log)
    {
        int piece = PieceOf(slopes, knots, levels, log);
        return (log - levels[piece]) / slopes[piece];
    }

    /// <summary>Returns the piece that holds a log price at the end of the period.</summary>
    public static int PieceOf(
        ReadOnlySpan<double> slopes, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double log)
    {
        int piece = 0;
        for (int each = 0; each < slopes.Length - 1; each++)
        {
            piece += levels[each] + slopes[each] * knots[each] < log ? 1 : 0;
        }

        return piece;
    }

    /// <summary>Returns the price, and its volatility, given the deviation of what the motion has yet to add.</summary>
    public static (double Price, double Volatility) Before(
        ReadOnlySpan<double> slopes, ReadOnlySpan<double> knots, ReadOnlySpan<double> levels, double w, double root)
    {
        double price = 0, rise = 0, from = -Endless;
        for (int piece = 0; piece < slopes.Length; piece++)
        {
            double part = Part(slopes[piece], levels[piece], (from, knots[piece]), w, root);
            (price, rise, from) = (price + part, rise + slopes[piece] * part, knots[piece]);
        }

        return (price, rise / price);
    }

    /// <summary>Returns the motions between which a piece lies.</summary>
    public static (double From, double To) Span(ReadOnlySpan<double> knots, int piece) =>
        (piece > 0 ? knots[piece - 1] : -Endless, knots[piece]);

    /// <summary>Returns the part of the price that comes from a piece, when the motion ends within a span.</summary>
    public static double Part(double slope, double level, (double From, double To) span, double w, double root)
    {
        double deviation = slope * root, centre = w + deviation * root, perRoot = 1 / root;
        return Math.Exp(level + 0.5 * deviation * deviation + slope * w)
            * Gaussian.Between((span.From - centre) * perRoot, (span.To - centre) * perRoot);
    }

    /// <summary>Returns the motion at which <see cref="Before"/> gives a log price, and the volatility there.</summary>
    public static (double W, double Volatility) Invert(
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> levels,
        double log,
        double root,
        double guess)
    {
        double w = guess, volatility = 0, low = double.NegativeInfinity, high = double.PositiveInfinity, step = root;
        int steps = 0;
        while (Math.Abs(step) > LastStep * root && steps++ < MostSteps)
        {
            (double price, volatility) = Before(slopes, knots, levels, w, root);
            step = (log - Math.Log(price)) / volatility;

            // Newton's steps are kept within what is known, and grow only gradually while one side is open.
            (low, high) = step > 0 ? (w, high) : (low, w);
            double next = w + Math.Clamp(step, -4 * root * steps, 4 * root * steps);
            w = next >= low && next <= high ? next : 0.5 * (low + high);
        }

        return (w, volatility);
    }
}
