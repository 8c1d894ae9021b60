using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>The payoff as a search sees it: centred and scaled, so that nothing depends on its units.</summary>
internal sealed class SearchPayoff
{
    // The pilot starts with enough draws for a usual payoff, and ends with this many for each unit of kurtosis, which
    // measures the variance to a sixth. The most is for a payoff that pays about once in 16,000 draws.
    private const int PilotDraws = 2048, DrawsPerKurtosis = 32, MostPilotDraws = 1 << 19;

    private readonly PayoffKernel kernel;
    private readonly CancellationToken cancellationToken;
    private readonly double mean;
    private readonly double deviation = 1;

    /// <summary>Takes the payoff's mean and spread from a pilot of the search's first draws.</summary>
    public SearchPayoff(IPayoff payoff, SearchDraws draws, CancellationToken cancellationToken)
    {
        (kernel, this.cancellationToken) = (PayoffKernel.For(payoff), cancellationToken);
        Sizes = new SampleSizes(Dimension);
        TailMoments pilot = RunPilot(draws);

        // A spread too small to have a reciprocal counts as none.
        (mean, deviation) = (pilot.Mean, double.IsNormal(pilot.Deviation) ? pilot.Deviation : 1);
        Sizes = Sizes with { Kurtosis = pilot.Kurtosis };
    }

    public int Dimension => kernel.Dimension;

    public bool MayJump => kernel.MayJump;

    public SampleSizes Sizes { get; }

    /// <summary>Scratch for a chunk of draws, which the stages of a search use in turn.</summary>
    public LaneBuffer Draws { get; } = new();

    /// <summary>Scratch for their partners.</summary>
    public LaneBuffer Partners { get; } = new();

    /// <summary>Scratch for their gradients.</summary>
    public LaneBuffer Gradients { get; } = new();

    public long Evaluations { get; private set; }

    /// <summary>What a payoff of zero becomes.</summary>
    public double Zero => -mean / deviation;

    /// <summary>Converts a variance back.</summary>
    public double InOwnUnits(double variance) => variance * deviation * deviation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        kernel.Evaluate(draws, values);
        Standardise(draws, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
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

    // The pilot doubles until it has seen enough of the tail, as it must for an option far out of the money.
    private TailMoments RunPilot(SearchDraws draws)
    {
        Lanes[] values = [];
        TailMoments seen;
        do
        {
            int group = values.Length;
            Array.Resize(ref values, Math.Max(2 * group, Sizes.Adapt(PilotDraws) / Lanes.Count));
            for (; group < values.Length; group += Sizes.ChunkGroups)
            {
                int groups = Math.Min(Sizes.ChunkGroups, values.Length - group);
                Evaluate(draws.Next(groups, Draws), values.AsSpan(group, groups));
            }

            seen = TailMoments.Of(values);
        }
        while (Dimension > 0 && !draws.Exhausted && values.Length * Lanes.Count < Sizes.AdaptCap(MostPilotDraws) &&
            !(seen.Deviation > 0 && values.Length * Lanes.Count >= DrawsPerKurtosis * seen.Kurtosis));

        return seen;
    }
}
