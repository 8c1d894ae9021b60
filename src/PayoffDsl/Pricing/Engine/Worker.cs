using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// One thread's kernel and buffers, and the loop that runs a block: normals, transform, kernel, statistics.
/// </summary>
internal sealed class Worker(PayoffKernel kernel)
{
    // A chunk's draws, 24 KiB, stay in the first-level cache from the generator to the kernel.
    private const int VectorsPerChunk = 384;
    private const int MostGroupsPerChunk = 32;

    // A long draw overflows that cache anyway, and a kernel has work to do once for each call.
    private const int FewestGroupsPerChunk = 4;

    public PayoffKernel Kernel { get; } = kernel;

    public Scratch Scratch { get; } = Scratch.Take();

    /// <summary>Overwrites the tally with that of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in Block block, Tally tally)
    {
        int dimension = Kernel.Dimension, groups = LaneLayout.Groups(block.Samples);
        int chunk = GroupsPerChunk(block);
        Span<Lanes> samples = Scratch.Samples.Take(groups), values = Scratch.Values.Take(groups);
        tally.Clear();
        for (int first = 0, collected = 0; first < groups; first += chunk)
        {
            int count = Math.Min(chunk, groups - first), end = Math.Min(block.Samples, (first + count) * Lanes.Count);
            int paths = end - (first * Lanes.Count);
            Span<Lanes> normals = Scratch.Normals.Take(count * dimension);
            block.Points.Fill(block.FirstGroup + first, count, normals);
            RepeatIntoSpareLanes(normals[((count - 1) * dimension)..], paths % Lanes.Count);
            Sample(block, normals, paths, values.Slice(first, count), samples.Slice(first, count));

            if (block.Parameters > 0 && (end == block.Samples || end - collected >= block.GroupsPerBatch * Lanes.Count))
            {
                Span<Lanes> sums = Scratch.GreekSums.Take(block.Parameters);
                Kernel.CollectGreeks(sums);
                tally.AddGreeks(sums, end - collected);
                collected = end;
            }
        }

        tally.SetSamples(LaneLayout.Flatten(samples)[..block.Samples]);
        tally.Crude = CrudeMoments(block.Transform, tally.Samples, LaneLayout.Flatten(values)[..block.Samples]);
    }

    /// <summary>The groups to generate and evaluate at a time.</summary>
    private int GroupsPerChunk(in Block block)
    {
        int copies = block.Transform is { Rotation: null, Pairing: null } ? 1 : 2;
        int fitting = VectorsPerChunk / Math.Max(1, copies * Kernel.Dimension);
        int groups = 1 << BitOperations.Log2((uint)Math.Clamp(fitting, FewestGroupsPerChunk, MostGroupsPerChunk));
        return block.Parameters > 0 ? Math.Min(groups, block.GroupsPerBatch) : groups;
    }

    private static Moments CrudeMoments(Transform transform, Moments samples, ReadOnlySpan<double> values)
    {
        if (!transform.IsWeighted)
        {
            return transform is { Pairing: null, Controls: null } ? samples : Moments.Of(values);
        }

        double excess = samples.Mean - transform.Baseline;
        return samples with { SquaredDeviations = samples.Count * (Moments.Of(values).Mean - (excess * excess)) };
    }

    // The payoff then sees only draws that count, so one that does not can never make the run fail.
    private static void RepeatIntoSpareLanes(Span<Lanes> lastGroup, int lanesInUse)
    {
        if (lanesInUse > 0)
        {
            Lanes inUse = LanesBelow(lanesInUse);
            foreach (ref Lanes normal in lastGroup)
            {
                normal = Vector512.ConditionalSelect(inUse, normal, Vector512.Create(normal[0]));
            }
        }
    }

    private static Lanes LanesBelow(int count) => Vector512.LessThan(Lanes.Indices, Vector512.Create((double)count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(in Block block, Span<Lanes> normals, int paths, Span<Lanes> values, Span<Lanes> samples)
    {
        if (block.Transform.Pairing is not { } pairing)
        {
            Evaluate(block, normals, paths, values, samples);
            return;
        }

        Span<Lanes> partners = Scratch.Partners.Take(normals.Length);
        Span<Lanes> others = Scratch.PartnerSamples.Take(2 * samples.Length);
        pairing.Apply(samples.Length, normals, partners);
        Evaluate(block, normals, paths, values, samples);
        Evaluate(block, partners, paths, others[samples.Length..], others[..samples.Length]);
        Span<Narrow> means = LaneLayout.Parts(samples), seconds = LaneLayout.Parts(others);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = (means[i] * 0.5) + (seconds[i] * 0.5);
        }
    }

    /// <summary>
    /// Turns normals, which it overwrites, into samples. The values are the payoff's own, or under a weighted
    /// transform each path's share of the payoff's second moment about the baseline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(in Block block, Span<Lanes> normals, int paths, Span<Lanes> values, Span<Lanes> samples)
    {
        Transform transform = block.Transform;
        Span<Lanes> weights = Scratch.Weights.Take(values.Length);
        ReadOnlySpan<Lanes> draws = transform.Move(normals, weights, Scratch.Transforms);
        if (block.Parameters == 0)
        {
            Kernel.Evaluate(draws, values);
        }
        else
        {
            WeighForGreeks(transform, weights, paths, samples);
            Kernel.AccumulateGreeks(draws, samples, values);
        }

        NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten(values)[..paths], draws, Kernel.Dimension);
        values.CopyTo(samples);
        transform.Controls?.Subtract(draws, samples, Scratch.Transforms);
        if (transform.IsWeighted)
        {
            Span<Narrow> own = LaneLayout.Parts(values), weighted = LaneLayout.Parts(samples);
            Span<Narrow> factors = LaneLayout.Parts(weights);
            Narrow baseline = Vector.Create(transform.Baseline);
            for (int i = 0; i < own.Length; i++)
            {
                Narrow excess = own[i] - baseline;
                own[i] = excess * factors[i] * excess;
                weighted[i] = ((weighted[i] - baseline) * factors[i]) + baseline;
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private static void WeighForGreeks(Transform transform, Span<Lanes> weights, int paths, Span<Lanes> shares)
    {
        for (int group = 0; group < shares.Length; group++)
        {
            Lanes weight = (transform.IsWeighted ? weights[group] : Lanes.One) / transform.PathsPerSample;
            shares[group] = weight & LanesBelow(paths - (group * Lanes.Count));
        }
    }
}
