using System.Runtime.CompilerServices;

namespace PayoffDsl.Markets.Smiles;

/// <summary>Prices many options at the end of one period, as <see cref="Law"/> prices one.</summary>
/// <remarks>
/// Here a lane is a node, so the options share each piece's part of the price, where a lane for each option would work
/// it out again. The slopes only steer Newton's method: the Greeks come from the law's own.
/// </remarks>
internal sealed class Quadrature
{
    private readonly Period period;
    private readonly (int Piece, double Strike)[] options;
    private readonly int pieces;
    private readonly bool hasSlopes;

    // By piece: its part of the price, and that part's derivative in the slope. In the level it is the part itself.
    private readonly (Lanes Part, Lanes InSlope)[] parts;
    private readonly Lanes[] sums;

    private Quadrature(Period period, (int Piece, double Strike)[] options, bool hasSlopes)
    {
        (this.period, this.options, pieces, this.hasSlopes) = (period, options, period.Slopes.Length, hasSlopes);
        (parts, sums) = (new (Lanes, Lanes)[pieces], new Lanes[options.Length * Width]);
    }

    private int Width => hasSlopes ? 1 + (2 * pieces) : 1;

    /// <summary>
    /// Returns a row for each option that is out of the money: its price, and then, if they are wanted, its
    /// derivatives in each piece's level and slope. Those hold for moves that keep the pieces joined.
    /// </summary>
    /// <param name="period">The period.</param>
    /// <param name="nodes">Those at its start.</param>
    /// <param name="options">Each one's log strike, and the piece that holds it.</param>
    /// <param name="hasSlopes">Whether the derivatives are wanted.</param>
    public static double[] Prices(Period period, Nodes nodes, (int Piece, double Strike)[] options, bool hasSlopes)
    {
        var rule = new Quadrature(period, options, hasSlopes);
        for (int first = 0; first < nodes.Logs.Length; first += Lanes.Count)
        {
            rule.Add(
                Group(nodes.Motions, first, nodes.Motions[^1]),
                Group(nodes.Logs, first, nodes.Logs[^1]),
                Group(nodes.Masses, first, 0));
        }

        return Array.ConvertAll(rule.sums, Vector512.Sum);
    }

    private static Lanes Group(double[] values, int first, double spare)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(spare);
        values.AsSpan(first, Math.Min(Lanes.Count, values.Length - first)).CopyTo(lanes);
        return Vector512.Create<double>(lanes);
    }

    [MethodImpl(Compiled.Apart)]
    private void Add(Lanes w, Lanes logs, Lanes masses)
    {
        Lanes price = Lanes.Zero, rise = Lanes.Zero;
        for (int piece = 0; piece < pieces; piece++)
        {
            Lanes part = (parts[piece] = Part(piece, PriceMap.Span(period.Knots, piece), w)).Part;
            (price, rise) = (price + part, rise + (part * period.Slopes[piece]));
        }

        // One more of Newton's steps towards each node's own price.
        Lanes perRise = Lanes.One / rise, step = (logs - LaneMath.Log(price)) * price * perRise;
        for (int option = 0; option < options.Length; option++)
        {
            AddOption(option, w, masses, step, perRise);
        }
    }

    /// <summary>It pays on the pieces beyond the strike's, and on a part of that one.</summary>
    [MethodImpl(Compiled.Apart)]
    private void AddOption(int option, Lanes w, Lanes masses, Lanes step, Lanes perRise)
    {
        (int own, double strike) = (options[option].Piece, options[option].Strike - period.Forward);
        double side = Black.Side(strike), cut = (strike - period.Levels[own]) / period.Slopes[own];
        (double from, double to) = PriceMap.Span(period.Knots, own);
        (Lanes Part, Lanes InSlope) partial = Part(own, side > 0 ? (cut, to) : (from, cut), w);
        (int first, int end) = side > 0 ? (own + 1, pieces) : (0, own);
        Lanes shares = partial.Part, sharesRise = shares * period.Slopes[own];
        for (int piece = first; piece < end; piece++)
        {
            shares += parts[piece].Part;
            sharesRise += parts[piece].Part * period.Slopes[piece];
        }

        masses *= side;
        Span<Lanes> row = sums.AsSpan(option * Width, Width);
        Lanes chance = LaneMath.NormalCdf((w - Vector512.Create(cut)) * (side / period.Root));
        row[0] += masses * (shares + (sharesRise * step) - (chance * Math.Exp(strike)));
        if (hasSlopes)
        {
            row[1 + (2 * own)] += masses * partial.Part;
            row[2 + (2 * own)] += masses * partial.InSlope;
            AddSlopes(row[1..], first, end, masses, masses * sharesRise * perRise);
        }
    }

    /// <summary>The pieces that pay move the option, and all move the motion that keeps a node at its price.</summary>
    [MethodImpl(Compiled.Apart)]
    private void AddSlopes(Span<Lanes> row, int first, int end, Lanes masses, Lanes throughMotion)
    {
        for (int piece = 0; piece < pieces; piece++)
        {
            Lanes weight = piece >= first && piece < end ? masses - throughMotion : -throughMotion;
            row[2 * piece] += weight * parts[piece].Part;
            row[(2 * piece) + 1] += weight * parts[piece].InSlope;
        }
    }

    /// <summary><see cref="PriceMap.Part"/>, and its derivative in the slope.</summary>
    [MethodImpl(Compiled.Apart)]
    private (Lanes Part, Lanes InSlope) Part(int piece, (double From, double To) span, Lanes w)
    {
        double root = period.Root, slope = period.Slopes[piece], deviation = slope * root;
        Lanes centre = w + Vector512.Create(deviation * root);
        Lanes low = (Vector512.Create(span.From) - centre) / root, high = (Vector512.Create(span.To) - centre) / root;
        Lanes mean = LaneMath.Exp((w * slope) + Vector512.Create(period.Levels[piece] + (deviation * deviation / 2)));
        Lanes part = mean * LaneMath.NormalBetween(low, high);
        return hasSlopes
            ? (part, (part * centre) + (mean * (LaneMath.NormalDensity(low) - LaneMath.NormalDensity(high)) * root))
            : (part, default);
    }
}
