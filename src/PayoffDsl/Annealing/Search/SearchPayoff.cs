using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>
/// The payoff as a search sees it: centred and divided by its standard deviation, so that nothing depends on its
/// units, and with a gradient that can be trusted across jumps.
/// </summary>
internal sealed class SearchPayoff
{
    private const int PilotDraws = 2048;
    private const int MostPilotDraws = 1 << 19;

    // A sample of n draws measures a variance to about sqrt(kurtosis / n). Sample sizes are set for this kurtosis.
    private const double UsualKurtosis = 16;
    private const double MostEffort = 32;

    // Sample sizes hold up to this dimension. Past it they shrink, so that a search still takes seconds.
    private const double UsualDimension = 512;

    private const int JumpProbeDraws = 2048;
    private const double JumpProbeStep = 0.02;
    private const double SmoothingWidth = 0.3;

    private readonly PayoffKernel kernel;
    private readonly SearchDraws nudges;
    private readonly CancellationToken cancellationToken;
    private readonly LaneBuffer nudged = new();
    private readonly LaneBuffer directions = new();
    private double mean;
    private double deviation = 1;
    private double effort = 1;
    private bool? jumps;

    /// <summary>Takes the payoff's mean and spread from a pilot of the search's first draws.</summary>
    public SearchPayoff(IPayoff payoff, SearchDraws draws, long seed, CancellationToken cancellationToken)
    {
        kernel = PayoffKernel.For(payoff);
        nudges = new SearchDraws(new NormalStream(seed, StreamPurpose.Search, 1), Dimension);
        this.cancellationToken = cancellationToken;
        ChunkGroups = Dimension switch { <= 1024 => 16, <= 131_072 => 4, _ => 1 };
        RunPilot(draws);
    }

    public int Dimension => kernel.Dimension;

    /// <summary>The most groups to take at once, which keeps the buffers in cache.</summary>
    public int ChunkGroups { get; }

    /// <summary>Scratch for a chunk of draws, which the stages of a search use in turn.</summary>
    public LaneBuffer Draws { get; } = new();

    /// <summary>Scratch for their partners.</summary>
    public LaneBuffer Partners { get; } = new();

    /// <summary>Scratch for their gradients.</summary>
    public LaneBuffer Gradients { get; } = new();

    public long Evaluations { get; private set; }

    /// <summary>The share of the usual work that the dimension leaves room for.</summary>
    public double Thrift => Math.Clamp(UsualDimension / Dimension, 1.0 / 32, 1);

    /// <summary>What a payoff of zero becomes.</summary>
    public double Zero => -mean / deviation;

    /// <summary>Whether the payoff's own gradient misses much of how it changes.</summary>
    public bool Jumps => jumps ??= kernel.MayJump && ProbeForJumps();

    /// <summary>Converts a variance back.</summary>
    public double InOwnUnits(double variance) => variance * deviation * deviation;

    /// <summary>Adapts a usual sample size: up for heavy tails, and down for a very large dimension.</summary>
    public int Scale(int draws) => WholeGroups(draws * Math.Max(Thrift, Math.Min(effort, UsualDimension / Dimension)));

    /// <summary>Lowers a cap on a sample size as the dimension grows.</summary>
    public int Afford(int draws) => WholeGroups(draws * Math.Clamp(32.0 / Dimension, 1.0 / 1024, 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        kernel.Evaluate(draws, values);
        Standardise(draws, values);
    }

    /// <summary>Writes the values and their gradients, or noisy gradients of a smoothed payoff if it jumps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        if (!Jumps)
        {
            DifferentiatePathwise(draws, values, gradients);
            return;
        }

        // A central difference along a random direction, around a point shrunk so that both ends are still normal.
        Span<Lanes> direction = nudges.Next(values.Length, directions), below = stackalloc Lanes[values.Length];
        Evaluate(Nudge(draws, -SmoothingWidth, direction), below);
        Evaluate(Nudge(draws, SmoothingWidth, direction), values);
        for (int group = 0; group < values.Length; group++)
        {
            Lanes slope = (values[group] - below[group]) / (2 * SmoothingWidth);
            for (int i = group * Dimension; i < (group + 1) * Dimension; i++)
            {
                gradients[i] = slope * direction[i];
            }
        }

        Evaluate(draws, values);
    }

    private static int WholeGroups(double draws) =>
        LaneLayout.Groups((int)Math.Clamp(draws, 16, 1 << 24)) * Lanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiatePathwise(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        kernel.Differentiate(draws, values, gradients);
        Standardise(draws, values);

        // Any orthogonal matrix prices without bias, so a gradient that is not finite is just left out.
        Lanes factor = Vector512.Create(1 / deviation);
        foreach (ref Lanes gradient in gradients)
        {
            gradient = Vector512.ConditionalSelect(Vector512.IsFinite(gradient), gradient * factor, Lanes.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardise(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        cancellationToken.ThrowIfCancellationRequested();
        NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten(values), draws, Dimension);
        Evaluations += values.Length * Lanes.Count;
        Lanes centre = Vector512.Create(mean), factor = Vector512.Create(1 / deviation);
        foreach (ref Lanes value in values)
        {
            value = (value - centre) * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Lanes> Nudge(ReadOnlySpan<Lanes> draws, double width, ReadOnlySpan<Lanes> direction)
    {
        Span<Lanes> result = nudged.Take(draws.Length);
        double shrink = Math.Sqrt(1 - (width * width));
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (draws[i] * shrink) + (direction[i] * width);
        }

        return result;
    }

    // The pilot doubles until it has seen enough of the tail, as it must for an option far out of the money.
    private void RunPilot(SearchDraws draws)
    {
        Lanes[] values = [];
        Shape shape;
        do
        {
            int group = values.Length;
            Array.Resize(ref values, Math.Max(2 * group, Scale(PilotDraws) / Lanes.Count));
            for (; group < values.Length; group += ChunkGroups)
            {
                int groups = Math.Min(ChunkGroups, values.Length - group);
                Evaluate(draws.Next(groups, Draws), values.AsSpan(group, groups));
            }

            shape = Shape.Of(values);
        }
        while (Dimension > 0 && !draws.Exhausted && values.Length * Lanes.Count < Afford(MostPilotDraws) &&
            !(shape.Deviation > 0 && values.Length * Lanes.Count >= 32 * shape.Kurtosis));

        // A spread too small to have a reciprocal counts as none.
        (mean, deviation) = (shape.Mean, double.IsNormal(shape.Deviation) ? shape.Deviation : 1);
        effort = Math.Clamp(Math.Floor(shape.Kurtosis / UsualKurtosis), 1, MostEffort);
    }

    // Over a short step, the gradients at its two ends explain nearly all of a continuous payoff's change.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ProbeForJumps()
    {
        LaneBuffer origins = new(), slopes = new();
        Span<Lanes> before = stackalloc Lanes[ChunkGroups], after = stackalloc Lanes[ChunkGroups];
        int length = ChunkGroups * Dimension;
        Span<Lanes> first = slopes.Take(2 * length)[..length], second = slopes.Take(2 * length)[length..];
        Lanes missed = Lanes.Zero, explained = Lanes.Zero;
        for (int done = 0; done < Scale(JumpProbeDraws); done += ChunkGroups * Lanes.Count)
        {
            Span<Lanes> from = nudges.Next(ChunkGroups, origins);
            Span<Lanes> to = Nudge(from, JumpProbeStep, nudges.Next(ChunkGroups, directions));
            DifferentiatePathwise(from, before, first);
            DifferentiatePathwise(to, after, second);
            for (int group = 0; group < ChunkGroups; group++)
            {
                Lanes predicted = Lanes.Zero;
                for (int i = group * Dimension; i < (group + 1) * Dimension; i++)
                {
                    predicted += (first[i] + second[i]) * (to[i] - from[i]) * 0.5;
                }

                Lanes miss = after[group] - before[group] - predicted;
                missed += miss * miss;
                explained += predicted * predicted;
            }
        }

        return !(Vector512.Sum(missed) < 0.25 * Vector512.Sum(explained));
    }
}
