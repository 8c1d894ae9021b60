using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>A normal distribution that one stage of a pilot draws from.</summary>
internal abstract record Proposal
{
    /// <summary>Turns standard normal paths into draws from the distribution.</summary>
    public abstract void Move(Span<Lanes> paths, int dimension);

    /// <summary>Writes the logarithm of the density at each path, over the standard normal density.</summary>
    public abstract void LogRatios(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> ratios);

    [MethodImpl(Compiled.Apart)]
    private static void ScaleAndAdd(Span<Lanes> values, double factor, double term)
    {
        foreach (ref Narrow value in LaneLayout.Parts(values))
        {
            value = (value * factor) + Vector.Create(term);
        }
    }

    /// <summary>Wider in every direction. A width of 1 is the standard normal.</summary>
    public sealed record Widened(double Width) : Proposal
    {
        public override void Move(Span<Lanes> paths, int dimension) => ScaleAndAdd(paths, Width, 0);

        public override void LogRatios(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> ratios)
        {
            Paths.SquaredLengths(paths, dimension, ratios);
            ScaleAndAdd(ratios, (1 - (1 / (Width * Width))) / 2, -dimension * Math.Log(Width));
        }
    }

    /// <summary>With another mean, and another width, along one unit vector.</summary>
    public sealed record Along(double[] Axis, double Mean, double Width) : Proposal
    {
        public override void Move(Span<Lanes> paths, int dimension)
        {
            using var steps = PooledLanes.Take(paths.Length / dimension);
            Paths.Dots(paths, Axis, steps.Span);
            ScaleAndAdd(steps.Span, Width - 1, Mean);
            Paths.AddAlong(paths, Axis, steps.Span);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void LogRatios(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> ratios)
        {
            Paths.Dots(paths, Axis, ratios);
            Narrow logWidth = Vector.Create(Math.Log(Width));
            foreach (ref Narrow x in LaneLayout.Parts(ratios))
            {
                Narrow standard = (x - Vector.Create(Mean)) / Width;
                x = (((x * x) - (standard * standard)) * 0.5) - logWidth;
            }
        }
    }
}
