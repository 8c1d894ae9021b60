using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl.Markets.Smiles;

/// <summary>Where a quote lies: its place in the surface's list, its days from today and its log strike.</summary>
internal readonly record struct Site(int Quote, int Day, double Strike);

/// <summary>Cuts a surface into pieces. It reads no volatility and no spot, so a bump of either keeps them.</summary>
internal static class SmileLayout
{
    // A path pays for each piece on each date.
    private const int MostPieces = 32;

    // An expiry needs this many quotes for a shape of its own, or the second if another is within a share of its time.
    private const int FewestQuotes = 3, FewestIfCrowded = 6;
    private const double Crowded = 0.1;

    // Otherwise it is filled in, this many deviations apart.
    private const double FillSpacing = 0.6;
    private const int FillsBelow = 6, FillsAbove = 4;

    // Wings are spaced by the deviation of a share with this volatility.
    private const int MostWings = 4;
    private const double WingVolatility = 0.15;

    // Local volatility has about twice the skew of implied (Derman, Kani and Zou, 1996).
    private const double LocalSkew = 2;

    // In the logarithm of time, how near a quote must be to count for a wing's skew. The second keeps a skew that the
    // quotes do not determine at zero.
    private const double Nearby = 0.5, Ridge = 1e-4;

    public static Expiry[] Of(IReadOnlyList<Site> sites)
    {
        List<Expiry> expiries = [];
        int count = 0;
        Kriging? surface = null;
        foreach (IGrouping<int, Site> ofDay in sites.GroupBy(site => site.Day).OrderBy(day => day.Key))
        {
            List<Piece> pieces = Quoted([.. ofDay.OrderBy(site => site.Strike)]);
            if (IsThin(sites, ofDay.Key, pieces.Count))
            {
                pieces = Filled(pieces, sites, ofDay.Key, surface ??= new(sites));
            }

            double spacing = WingVolatility * Math.Sqrt(Clock.Years(ofDay.Key));
            pieces.InsertRange(0, Wings(sites, ofDay.Key, pieces[0].Strike, -spacing).Reverse());
            pieces.AddRange(Wings(sites, ofDay.Key, pieces[^1].Strike, spacing));
            expiries.Add(new(expiries.Count, ofDay.Key, count, [.. pieces]));
            count += pieces.Count;
        }

        return [.. expiries];
    }

    /// <summary>Gives each quote a piece, but joins the narrowest neighbours while there are too many.</summary>
    private static List<Piece> Quoted(Site[] sites)
    {
        List<Site[]> groups = [.. sites.Select(site => new[] { site })];
        while (groups.Count > MostPieces)
        {
            int first =
                Enumerable.Range(0, groups.Count - 1).MinBy(i => groups[i + 1][^1].Strike - groups[i][0].Strike);
            groups[first] = [.. groups[first], .. groups[first + 1]];
            groups.RemoveAt(first + 1);
        }

        return groups.ConvertAll(group => new Piece(
            group.Average(site => site.Strike), 0, Array.ConvertAll(group, site => (site.Quote, 1.0 / group.Length))));
    }

    private static bool IsThin(IReadOnlyList<Site> sites, int day, int quotes) => quotes < FewestQuotes
        || (quotes < FewestIfCrowded && sites.Any(site => site.Day != day && Math.Abs(site.Day - day) < Crowded * day));

    /// <summary>Adds pieces that aim at the smooth surface, within the strikes that are quoted at any expiry.</summary>
    private static List<Piece> Filled(List<Piece> pieces, IReadOnlyList<Site> sites, int day, Kriging surface)
    {
        double spacing = FillSpacing * Kriging.Deviation(day);
        (double lowest, double highest) = (sites.Min(site => site.Strike), sites.Max(site => site.Strike));
        IEnumerable<Piece> more =
            from step in Enumerable.Range(-FillsBelow, FillsBelow + FillsAbove + 1)
            let strike = surface.Centre + (step * spacing)
            where strike >= lowest && strike <= highest
                && pieces.TrueForAll(piece => Math.Abs(piece.Strike - strike) > spacing / 2)
            select new Piece(strike, 0, surface.At(day, strike));
        return [.. pieces.Concat(more).OrderBy(piece => piece.Strike)];
    }

    /// <summary>A wing that ignored the other expiries could be worth more than a later quote allows.</summary>
    private static IEnumerable<Piece> Wings(IReadOnlyList<Site> sites, int day, double last, double spacing)
    {
        double room = sites.Max(site => (site.Strike - last) / spacing);
        for (int wing = 1; wing <= MostWings && wing - 0.5 < room; wing++)
        {
            double[] slope = SlopeWeights(sites, day, last + ((wing - 0.5) * spacing), spacing);
            yield return new(
                last + (wing * spacing),
                -Math.Sign(spacing),
                [.. sites.Select((site, i) => (site.Quote, LocalSkew * slope[i]))]);
        }
    }

    /// <summary>Returns each quote's weight in the change of log volatility over a step, by local regression.</summary>
    private static double[] SlopeWeights(IReadOnlyList<Site> sites, int day, double strike, double step)
    {
        Matrix<double> terms = Matrix<double>.Build.DenseOfRowArrays(sites.Select(site =>
            new[] { 1, (site.Strike - strike) / step, Math.Log((double)site.Day / day) / Nearby }));
        Matrix<double> weighted = terms.MapIndexed((site, _, term) =>
            term / Math.Pow(1 + (terms[site, 1] * terms[site, 1]) + (terms[site, 2] * terms[site, 2]), 3));
        Matrix<double> squares = weighted.TransposeThisAndMultiply(terms);
        squares[1, 1] += Ridge * squares[0, 0];
        squares[2, 2] += Ridge * squares[0, 0];
        return [.. weighted * squares.Inverse().Column(1)];
    }
}
