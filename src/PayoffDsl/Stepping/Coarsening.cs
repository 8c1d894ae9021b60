using System.Runtime.CompilerServices;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Stepping;

/// <summary>Adds up the normals of short steps into those of long ones, on the same Brownian path.</summary>
/// <remarks>Each fine normal goes into one coarse one, so those are independent standard normals in any case.</remarks>
internal sealed class Coarsening
{
    private readonly int[] targets;
    private readonly double[] weights;

    public Coarsening(Increment[] fine, Increment[] coarse)
    {
        Dimension = coarse.Length;
        targets = ByTime(fine, coarse) ?? [.. fine.Select((_, i) => (int)((long)i * coarse.Length / fine.Length))];
        double[] totals = new double[Dimension];
        foreach ((Increment increment, int target) in fine.Zip(targets))
        {
            totals[target] += increment.End - increment.Start;
        }

        weights = [.. fine.Zip(targets, (each, target) => Math.Sqrt((each.End - each.Start) / totals[target]))];
    }

    /// <summary>The number of coarse normals.</summary>
    public int Dimension { get; }

    /// <summary>Returns the draw on other steps that makes about the same Brownian path.</summary>
    public static double[] Carry(double[] draw, ContractUnderModel from, ContractUnderModel to)
    {
        Lanes[] given = Array.ConvertAll(draw, Vector512.Create), carried = new Lanes[to.Dimension];
        if (from.Dimension > to.Dimension)
        {
            new Coarsening(BrownianLayout.Of(from), BrownianLayout.Of(to)).Apply(given, carried);
        }
        else
        {
            new Coarsening(BrownianLayout.Of(to), BrownianLayout.Of(from)).PullBack(given, 1, carried);
        }

        return Array.ConvertAll(carried, normal => normal[0]);
    }

    /// <summary>Writes one group's coarse normals. Any that a method has added at the end are passed on.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Apply(ReadOnlySpan<Lanes> fine, Span<Lanes> coarse)
    {
        coarse.Clear();
        for (int i = 0; i < targets.Length; i++)
        {
            coarse[targets[i]] += fine[i] * weights[i];
        }

        fine[targets.Length..].CopyTo(coarse[Dimension..]);
    }

    /// <summary>Reflects fine normals, or a gradient in them, in the space of the coarse ones that they make.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Reflect(ReadOnlySpan<Lanes> fine, ReadOnlySpan<Lanes> coarse, Span<Lanes> reflected)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            reflected[i] = (coarse[targets[i]] * (2 * weights[i])) - fine[i];
        }

        fine[targets.Length..].CopyTo(reflected[targets.Length..]);
    }

    /// <summary>Adds a multiple of a gradient in the coarse normals to one in the fine.</summary>
    [MethodImpl(Compiled.Apart)]
    public void PullBack(ReadOnlySpan<Lanes> coarseBar, double factor, Span<Lanes> fineBar)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            fineBar[i] += coarseBar[targets[i]] * (factor * weights[i]);
        }
    }

    /// <summary>Returns null unless every coarse increment holds the middle of some fine one.</summary>
    private static int[]? ByTime(Increment[] fine, Increment[] coarse)
    {
        var waiting = coarse.Index().GroupBy(each => each.Item.Motion, each => each.Index)
            .ToDictionary(motion => motion.Key, motion => new Queue<int>(motion));
        int[] targets = new int[fine.Length];
        for (int i = 0; i < fine.Length; i++)
        {
            if (!waiting.TryGetValue(fine[i].Motion, out Queue<int>? queue))
            {
                return null;
            }

            while (queue.Count > 1 && coarse[queue.Peek()].End < fine[i].Middle)
            {
                queue.Dequeue();
            }

            targets[i] = queue.Peek();
        }

        return targets.Distinct().Count() == coarse.Length ? targets : null;
    }
}
