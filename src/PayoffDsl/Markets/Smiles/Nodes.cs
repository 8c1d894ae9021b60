using MathNet.Numerics.Integration;

namespace PayoffDsl.Markets.Smiles;

/// <summary>The law of the price at the start of a period, as a quadrature rule.</summary>
/// <param name="Points">The motion at the end of the period before.</param>
/// <param name="Widths">The rule's weights in that motion.</param>
/// <param name="Logs">The log prices there.</param>
/// <param name="Masses">Their probabilities.</param>
/// <param name="Motions">The motion with which each starts this period.</param>
internal sealed record Nodes(double[] Points, double[] Widths, double[] Logs, double[] Masses, double[] Motions)
{
    // The probability, or share of the forward, that a node may leave outside the range.
    private const double Neglected = 1e-9;

    // Gauss's rule takes this many points, and the second more for each deviation that its panel spans.
    private const double FewestPoints = 2.3, PointsPerDeviation = 1.25;
    private const double RoughShare = 0.45;
    private const int MostInPanel = 20, MostNodes = 3000;

    // In deviations, past which a node adds nothing to a density.
    private const double Farthest = 8;

    public static Nodes Today(Period first) => new([0], [1], [0], [1], first.Invert([0]));

    /// <summary>Whether there were too many to have, so that the rule is not to be trusted.</summary>
    public bool IsThinned { get; private init; }

    /// <summary>Returns the density of the motion at the end of a period, at one point.</summary>
    /// <param name="masses">The nodes'.</param>
    /// <param name="motions">The nodes'.</param>
    /// <param name="known">The same as plain numbers, which say what nodes are too far away to count.</param>
    /// <param name="root">The period's deviation.</param>
    /// <param name="point">The point.</param>
    /// <param name="reach">How far away a node counts.</param>
    public static double Density(
        ReadOnlySpan<double> masses,
        ReadOnlySpan<double> motions,
        ReadOnlySpan<double> known,
        double root,
        double point,
        double reach)
    {
        double sum = 0, perRoot = 1 / root;
        for (int node = 0; node < masses.Length; node++)
        {
            if (Math.Abs(point - known[node]) < reach)
            {
                sum += masses[node] * Gaussian.Pdf((point - motions[node]) * perRoot);
            }
        }

        return sum * perRoot;
    }

    public static double ReachOf(double years) => Farthest * Math.Sqrt(years);

    /// <summary>Carries them through their period, to nodes that are dense enough for it and for the next.</summary>
    public Nodes Through(Period own, Period next, bool isRough)
    {
        (double low, double high) = Range(own);
        double[] ends = [low, .. own.Knots[..^1].Where(knot => knot > low && knot < high), high];
        double[] later = next.Invert(Array.ConvertAll(ends, own.LogAt));
        double[] wanted =
        [
            .. ends[1..].Select((end, i) => PointsPerDeviation
                * Math.Max((end - ends[i]) / own.Root, (later[i + 1] - later[i]) / next.Root)),
        ];
        double thinning = Math.Min(isRough ? RoughShare : 1, MostNodes / wanted.Sum());
        List<double> points = [], widths = [];
        foreach ((int piece, double count) in wanted.Index())
        {
            int panels = 1 + (int)(thinning * count / (MostInPanel - FewestPoints));
            double At(int panel) => double.Lerp(ends[piece], ends[piece + 1], (double)panel / panels);
            for (int panel = 0; panel < panels; panel++)
            {
                int order = (int)Math.Ceiling((isRough ? 0.5 : FewestPoints) + (thinning * count / panels));
                var rule = new GaussLegendreRule(At(panel), At(panel + 1), order);
                points.AddRange(rule.Abscissas);
                widths.AddRange(rule.Weights);
            }
        }

        double[] logs = [.. points.Select(own.LogAt)];
        double reach = ReachOf(own.End - own.Start);
        double DensityAt(double point) => Density(Masses, Motions, Motions, own.Root, point, reach);
        double[] masses = [.. points.Zip(widths, (point, width) => width * DensityAt(point))];
        return new([.. points], [.. widths], logs, masses, next.Invert(logs)) { IsThinned = wanted.Sum() > MostNodes };
    }

    /// <summary>Returns them for another map of their period.</summary>
    public Nodes Under(Period own) => this with { Motions = own.Invert(Logs, Motions) };

    private (double Low, double High) Range(Period own)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        double Reach(double share) =>
            share > Neglected ? own.Root * Math.Sqrt(2 * Math.Log(share / Neglected)) : double.NaN;
        double lift = own.Slopes[^1] * own.Root * own.Root;
        for (int node = 0; node < Masses.Length; node++)
        {
            low = double.MinNumber(low, Motions[node] - Reach(Masses[node]));
            high =
                double.MaxNumber(high, Motions[node] + lift + Reach(Masses[node] * Math.Max(1, Math.Exp(Logs[node]))));
        }

        return (low, high);
    }
}
