using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>
/// A path that is steered past a contract's endings, in the language, after Glasserman and Staum's one-step survival
/// (2001). One with no pick survives them all, and adds what each was seen to pay, at its chance. One with a pick takes
/// that ending, and subtracts what it was seen to pay, so that the sum of the two has the right mean in any case.
/// </summary>
/// <param name="Weight">What multiplies the contract's value.</param>
/// <param name="Added">What is then added.</param>
/// <param name="HasLeft">Whether it has taken its ending, and goes on as any path does.</param>
internal readonly record struct Course(double Weight, double Added, bool HasLeft)
{
    // Past this a chance underflows, and a range with less than the second is left out.
    private const double Farthest = 37, LeastChance = 1e-30;

    // A draw keeps this share of a range between itself and each end, so that rounding cannot take it across.
    private const double Clearance = 1e-10;

    /// <summary>Moves the motions on a date into the range that it takes.</summary>
    /// <param name="endings">The endings.</param>
    /// <param name="date">The date.</param>
    /// <param name="reached">The motion at each level.</param>
    /// <param name="draw">The normal that raises all motions, what a unit of it adds, and the pick.</param>
    /// <param name="raised">Each asset's share of that.</param>
    /// <param name="w">The motions.</param>
    public Course Past(
        EndingTable endings,
        int date,
        ReadOnlySpan<double> reached,
        (double Shock, double Loading, double Pick) draw,
        ReadOnlySpan<double> raised,
        Span<double> w)
    {
        double low = -Farthest, high = Farthest, from = 0, to = 0, share = 1, seen = 0, expected = 0;
        bool leaves = false;
        for (int each = endings.FirstRows[date]; each < endings.FirstRows[date + 1]; each++)
        {
            EndingRow row = endings.Rows[each];
            double edge = Math.Min(Math.Max(Edge(endings, row, reached, draw, raised, w), low), high);
            (double start, double end) = row.Side > 0 ? (edge, high) : (low, edge);
            (low, high) = row.Side > 0 ? (low, edge) : (edge, high);
            expected += Gaussian.Between(start, end) * row.Value;
            if (draw.Pick >= row.PickedFrom && draw.Pick < row.PickedBelow)
            {
                (from, to, share, seen, leaves) = (start, end, row.Share, row.Value, true);
            }
        }

        if (HasLeft)
        {
            return this;
        }

        (from, to) = leaves ? (from, to) : (low, high);
        double chance = Gaussian.Between(from, to), weight = chance > LeastChance ? Weight * chance / share : 0;
        if (chance > LeastChance)
        {
            // The same quantile of the range, counted from the side on which its chances have their digits.
            double side = from + to > 0 ? -1 : 1;
            double within = Clearance + (1 - 2 * Clearance) * Gaussian.Cdf(side * draw.Shock);
            double moved = side * Gaussian.Quantile(Gaussian.Cdf(side > 0 ? from : -to) + chance * within);
            for (int asset = 0; asset < w.Length; asset++)
            {
                w[asset] += draw.Loading * raised[asset] * (moved - draw.Shock);
            }
        }

        return new(weight, leaves ? -weight * seen : Added + Weight * expected, leaves);
    }

    /// <summary>
    /// Returns the shock at which an ending starts. One that the shock cannot reach is left to go on.
    /// </summary>
    private static double Edge(
        EndingTable endings,
        EndingRow row,
        ReadOnlySpan<double> reached,
        (double Shock, double Loading, double Pick) draw,
        ReadOnlySpan<double> raised,
        ReadOnlySpan<double> w)
    {
        double move = row.TakesLargest ? double.NegativeInfinity : double.PositiveInfinity;
        bool canMove = true;
        for (int level = row.FirstLevel; level < row.LevelsEnd; level++)
        {
            int asset = endings.Cells[level] % w.Length;
            double own = (reached[level] - w[asset]) / (draw.Loading * (raised[asset] > 0 ? raised[asset] : 1));
            move = row.TakesLargest ? Math.Max(move, own) : Math.Min(move, own);
            canMove &= raised[asset] > 0;
        }

        return canMove ? draw.Shock + move : row.Side * Farthest;
    }
}
