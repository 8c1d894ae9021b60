using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Pilots;

/// <summary>A normal distribution that one stage of a pilot draws from.</summary>
internal abstract record Proposal
{
    /// <summary>Turns standard normal paths into draws from the distribution.</summary>
    public abstract void Move(Span<Lanes> paths, int dimension);

    /// <summary>Writes the logarithm of the density at each path, over the standard normal density.</summary>
    public abstract void LogRatios(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> ratios);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ScaleAndAdd(Span<Lanes> values, double factor, double term)
    {
        foreach (ref Lanes value in values)
        {
            value = (value * factor) + Vector512.Create(term);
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
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Move(Span<Lanes> paths, int dimension)
        {
            for (; !paths.IsEmpty; paths = paths[dimension..])
            {
                Lanes step = (Paths.Dot(paths[..dimension], Axis) * (Width - 1)) + Vector512.Create(Mean);
                for (int i = 0; i < dimension; i++)
                {
                    paths[i] += step * Axis[i];
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void LogRatios(ReadOnlySpan<Lanes> paths, int dimension, Span<Lanes> ratios)
        {
            Paths.Dots(paths, Axis, ratios);
            Lanes logWidth = Vector512.Create(Math.Log(Width));
            foreach (ref Lanes x in ratios)
            {
                Lanes standard = (x - Vector512.Create(Mean)) / Width;
                x = (((x * x) - (standard * standard)) * 0.5) - logWidth;
            }
        }
    }
}
