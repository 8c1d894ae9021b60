using MathNet.Numerics;
using PayoffDsl.Fitting;

namespace PayoffDsl.Jumps;

/// <summary>
/// The directions of the lines that cross a payoff's jumps: the leading normals of the jumps, in fixed shares, and one
/// share of directions drawn uniformly, which meet every surface at some angle.
/// </summary>
/// <remarks>
/// A line weighs a crossing by one over the cosine of its angle, which has no bound. So each point of a surface is
/// shared among the directions by Veach and Guibas's power heuristic (1995), so those that graze it get little.
/// </remarks>
internal sealed class LineDirections
{
    /// <summary>The lines are dealt into this many equal shares. The last has the uniform directions.</summary>
    public const int Shares = 8;

    private readonly double[]?[] byShare = new double[]?[Shares];
    private readonly (double[]? Direction, int Count)[] kinds;
    private readonly double meanCosine;

    public LineDirections(Spectrum normals, int dimension)
    {
        // Each share goes to the direction with the most weight for each that it would then have.
        int[] counts = new int[normals.Values.Length];
        for (int share = 0; share < Shares - 1 && counts.Length > 0; share++)
        {
            int best = Enumerable.Range(0, counts.Length).MaxBy(i => normals.Values[i] / (counts[i] + 0.5));
            counts[best]++;
        }

        counts.SelectMany((count, i) => Enumerable.Repeat(normals.Directions[i], count)).ToArray().CopyTo(byShare, 0);
        kinds = [.. byShare.GroupBy(direction => direction).Select(same => (same.Key, same.Count()))];
        double logRatio = SpecialFunctions.GammaLn(dimension / 2.0) - SpecialFunctions.GammaLn((dimension + 1) / 2.0);
        meanCosine = Math.Exp(logRatio) / Constants.SqrtPi;
    }

    /// <summary>Returns a share's direction, or null if its lines draw their own.</summary>
    public double[]? this[int share] => byShare[share];

    /// <summary>Returns what stands for one over the cosine, where lines of these shares cross these normals.</summary>
    public Lanes Weights(Lanes shares, ReadOnlySpan<Lanes> normals)
    {
        Lanes own = Lanes.Zero, squares = Lanes.Zero;
        double first = 0;
        foreach ((double[]? direction, int count) in kinds)
        {
            Lanes cosine = direction is null ? Vector512.Create(meanCosine) : Paths.Dot(normals, direction);
            Lanes rate = Vector512.Abs(cosine) * ((double)count / Shares);
            own = Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(shares, Vector512.Create(first)), rate, own);
            (squares, first) = (squares + (rate * rate), first + count);
        }

        return own / squares;
    }
}
