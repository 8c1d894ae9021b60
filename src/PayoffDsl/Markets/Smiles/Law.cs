namespace PayoffDsl.Markets.Smiles;

/// <summary>The law of the price at the end of some periods, by quadrature, in the language.</summary>
/// <param name="Days">The start of the first period, which is zero for today, and then the end of each.</param>
/// <param name="FirstPieces">Where each period's pieces start, and then their number.</param>
/// <param name="Strikes">Each piece's.</param>
/// <param name="FirstNodes">Where each period's nodes start, and then their number.</param>
/// <param name="Nodes">All periods' nodes in a row.</param>
internal sealed record Law(int[] Days, int[] FirstPieces, double[] Strikes, int[] FirstNodes, Nodes Nodes)
{
    public FitDraw Draw => new(Days.Length - 1, Strikes.Length);

    /// <summary>Returns the price of the option that is out of the money at the draw's strike.</summary>
    /// <param name="z">Laid out as <see cref="Draw"/> says.</param>
    public double Price(ReadOnlySpan<double> z)
    {
        int pieces = Strikes.Length;
        double[] slopes = new double[pieces], knots = new double[pieces], levels = new double[pieces];
        for (int piece = 0; piece < slopes.Length; piece++)
        {
            slopes[piece] = Math.Exp(z[Draw.LogSlopes + piece]);
        }

        for (int period = 0; period < Draw.Periods; period++)
        {
            (int first, int count) = (FirstPieces[period], FirstPieces[period + 1] - FirstPieces[period]);
            PriceMap.Join(
                slopes.AsSpan(first, count),
                Strikes.AsSpan(first, count),
                z[FitDraw.Forwards + period],
                knots.AsSpan(first, count),
                levels.AsSpan(first, count));
        }

        int last = Draw.Periods - 1, start = FirstPieces[last];
        double[] logs = [.. Nodes.Logs], masses = [.. Nodes.Masses];
        for (int period = 0; period < last; period++)
        {
            (int first, int count) = (FirstPieces[period], FirstPieces[period + 1] - FirstPieces[period]);
            Carry(
                period,
                Root(z, period),
                slopes.AsSpan(first, count),
                knots.AsSpan(first, count),
                levels.AsSpan(first, count),
                logs,
                masses);
        }

        return Option(z, slopes.AsSpan(start), knots.AsSpan(start), levels.AsSpan(start), logs, masses);
    }

    private double Root(ReadOnlySpan<double> z, int period) =>
        Math.Sqrt(Clock.Years(Days[period + 1] - (Days[period] == 0 ? z[FitDraw.Elapsed] : Days[period])));

    /// <summary>Writes the next period's log prices and masses.</summary>
    private void Carry(
        int period,
        double root,
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> levels,
        Span<double> logs,
        Span<double> masses)
    {
        (int first, int end) = (FirstNodes[period], FirstNodes[period + 1]);
        double reach = Nodes.ReachOf(Clock.Years(Days[period + 1] - Days[period]));
        ReadOnlySpan<double> known = Nodes.Motions.AsSpan(first, end - first);
        double[] motions = new double[end - first];
        for (int node = first; node < end; node++)
        {
            // The motion is known already. One more of Newton's steps gives it its derivatives.
            (double price, double volatility) = PriceMap.Before(slopes, knots, levels, Nodes.Motions[node], root);
            motions[node - first] = Nodes.Motions[node] + (logs[node] - Math.Log(price)) / volatility;
        }

        for (int node = end; node < FirstNodes[period + 2]; node++)
        {
            logs[node] = PriceMap.AtEnd(slopes, knots, levels, Nodes.Points[node]).Log;
            masses[node] = Nodes.Widths[node]
                * Nodes.Density(masses[first..end], motions, known, root, Nodes.Points[node], reach);
        }
    }

    private double Option(
        ReadOnlySpan<double> z,
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> levels,
        ReadOnlySpan<double> logs,
        ReadOnlySpan<double> masses)
    {
        int last = Draw.Periods - 1;
        double strike = Draw.StrikeOf(z), side = Black.Side(strike), root = Root(z, last);
        double payment = Math.Exp(strike), sum = 0;

        // The option pays on the pieces beyond the strike's, and on a part of that one.
        double piece = z[FitDraw.Piece], slope = slopes[(int)piece], level = levels[(int)piece];
        double cut = (strike - level) / slope;
        (double from, double to) = PriceMap.Span(knots, (int)piece);
        (from, to) = side > 0 ? (cut, to) : (from, cut);
        for (int node = FirstNodes[last]; node < FirstNodes[last + 1]; node++)
        {
            double w = Nodes.Motions[node], shares = PriceMap.Part(slope, level, (from, to), w, root);
            double sharesRise = slope * shares, price = 0, rise = 0;
            for (int each = 0; each < slopes.Length; each++)
            {
                double whole = PriceMap.Part(slopes[each], levels[each], PriceMap.Span(knots, each), w, root);
                double part = side * (each - piece) > 0 ? whole : 0;
                (price, rise) = (price + whole, rise + slopes[each] * whole);
                (shares, sharesRise) = (shares + part, sharesRise + slopes[each] * part);
            }

            // The same last step as above.
            double step = (logs[node] - Math.Log(price)) * price / rise;
            sum += masses[node] * (shares + sharesRise * step - payment * Gaussian.Cdf(side * (w - cut) / root));
        }

        return side * sum;
    }
}
