using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Jumps;

/// <summary>Gathers crossings into groups, and differentiates the margin of each.</summary>
internal sealed class MarginSweep(PayoffKernel kernel)
{
    // A margin this many brackets from zero did not pass through it, but leapt over it.
    private const double FarFromZero = 64;

    private readonly List<Crossing> crossings = [];
    private readonly DecisionLog log = new();
    private readonly LaneBuffer points = new(), directions = new(), gradient = new();
    private readonly int dimension = kernel.Dimension;

    public IReadOnlyList<Crossing> Crossings => crossings;

    public int Groups => LaneLayout.Groups(crossings.Count);

    public long Evaluations { get; private set; }

    /// <summary>Adds a crossing of the scan's line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Crossing crossing, LineScan line)
    {
        (int group, int lane) = Math.DivRem(crossings.Count, Lanes.Count);
        crossings.Add(crossing);

        // The lanes after it get the same point, so that every lane holds a draw that the payoff has met.
        Lanes isNew = Vector512.GreaterThanOrEqual(Lanes.Indices, Vector512.Create((double)lane));
        Span<Lanes> z = Slice(points, group), along = Slice(directions, group);
        for (int i = 0; i < dimension; i++)
        {
            double coordinate = line.Origin[i] + (crossing.Position * line.Direction[i]);
            z[i] = Vector512.ConditionalSelect(isNew, Vector512.Create(coordinate), z[i]);
            along[i] = Vector512.ConditionalSelect(isNew, Vector512.Create(line.Direction[i]), along[i]);
        }
    }

    public ReadOnlySpan<Lanes> Points(int group) => Slice(points, group);

    public void Clear() => crossings.Clear();

    /// <summary>Returns the unit normals of a group's surfaces. It may spoil the running sums.</summary>
    /// <param name="group">The group.</param>
    /// <param name="reciprocals">
    /// One over the length of each margin's gradient, with the sign of its slope along the line. It is zero where the
    /// margin does not pass through zero with a slope, and so is the normal.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Lanes> Normals(int group, out Lanes reciprocals)
    {
        Span<Lanes> normals = Aim(group, Lanes.One), along = Slice(directions, group);
        kernel.MarginGradient(Slice(points, group), normals, log);
        Lanes squares = Lanes.Zero, slopes = Lanes.Zero;
        for (int i = 0; i < dimension; i++)
        {
            (squares, slopes) = (squares + (normals[i] * normals[i]), slopes + (normals[i] * along[i]));
        }

        Lanes limit = Vector512.Abs(slopes) * (FarFromZero * CrossingSearch.Bracket);
        Lanes isSound = Vector512.LessThan(Vector512.Abs(Each(group, crossing => crossing.Margin)), limit);
        reciprocals = Vector512.CopySign(Lanes.One / Vector512.Sqrt(squares), slopes);
        isSound &= Vector512.IsFinite(squares) & Vector512.IsFinite(reciprocals);
        reciprocals &= isSound;
        foreach (ref Lanes coordinate in normals)
        {
            coordinate = (coordinate * reciprocals) & isSound;
        }

        return normals;
    }

    /// <summary>Adds the weighted derivatives of a group's margins to the kernel's running sums.</summary>
    public void AccumulateGreeks(int group, Lanes weights) =>
        kernel.AccumulateMarginGreeks(Slice(points, group), Aim(group, weights), log);

    /// <summary>Returns a number for each crossing of a group, and zero in its spare lanes.</summary>
    public Lanes Each(int group, Func<Crossing, double> read)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        for (int lane = 0, i = group * Lanes.Count; lane < Lanes.Count && i < crossings.Count; lane++, i++)
        {
            lanes[lane] = read(crossings[i]);
        }

        return Vector512.Create<double>(lanes);
    }

    private Span<Lanes> Slice(LaneBuffer buffer, int group) =>
        buffer.Take((int)BitOperations.RoundUpToPowerOf2((uint)group + 1) * dimension)
            .Slice(group * dimension, dimension);

    /// <summary>Sets the log up for a group, and returns a gradient of zeros.</summary>
    private Span<Lanes> Aim(int group, Lanes weights)
    {
        log.Reset();
        log.Target = (Each(group, crossing => crossing.Number), weights);
        for (int lane = 0, i = group * Lanes.Count; lane < Lanes.Count && i < crossings.Count; lane++, i++)
        {
            foreach ((int number, double outcome) in crossings[i].Overrides)
            {
                log.Overrides.Add((Lanes.Zero.WithElement(lane, number), Vector512.Create(outcome)));
            }
        }

        Evaluations += Lanes.Count;
        Span<Lanes> zeros = gradient.Take(dimension);
        zeros.Clear();
        return zeros;
    }
}
