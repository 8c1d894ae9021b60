using System.Runtime.CompilerServices;

namespace PayoffDsl.Sampling;

/// <summary>The count, mean and spread of some samples, in a form that merges without cancellation.</summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="SquaredDeviations">The sum of their squared distances from the mean.</param>
internal readonly record struct Moments(long Count, double Mean, double SquaredDeviations)
{
    /// <summary>The unbiased estimate of the variance; NaN for fewer than two samples.</summary>
    public double Variance => Count > 1 ? SquaredDeviations / (Count - 1) : double.NaN;

    /// <summary>Summarises the samples in two passes. Equal samples give their value exactly, and no spread.</summary>
    public static Moments Of(ReadOnlySpan<double> samples)
    {
        if (samples.IsEmpty)
        {
            return default;
        }

        double mean = samples[0] + (SumAround(samples, samples[0]).Deviations / samples.Length);
        return new Moments(samples.Length, mean, SumAround(samples, mean).Squares);
    }

    /// <summary>Pools two sets of samples, by the update of Chan, Golub and LeVeque (1979).</summary>
    public Moments Merge(Moments other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        long count = Count + other.Count;
        double gap = other.Mean - Mean, share = (double)other.Count / count;
        double within = SquaredDeviations + other.SquaredDeviations, between = gap * gap * Count * share;
        return new Moments(count, Mean + (gap * share), within + between);
    }

    [MethodImpl(Compiled.Apart)]
    private static (double Deviations, double Squares) SumAround(ReadOnlySpan<double> samples, double centre)
    {
        Quad lower = Quad.Zero, upper = Quad.Zero, lowerSquares = Quad.Zero, upperSquares = Quad.Zero;
        for (Quad centres = Vector256.Create(centre); samples.Length >= Lanes.Count; samples = samples[Lanes.Count..])
        {
            Quad first = Vector256.Create(samples) - centres, second = Vector256.Create(samples[4..]) - centres;
            (lower, lowerSquares) = (lower + first, lowerSquares + (first * first));
            (upper, upperSquares) = (upper + second, upperSquares + (second * second));
        }

        double deviations = Vector256.Sum(lower) + Vector256.Sum(upper);
        double squares = Vector256.Sum(lowerSquares) + Vector256.Sum(upperSquares);
        foreach (double sample in samples)
        {
            deviations += sample - centre;
            squares += (sample - centre) * (sample - centre);
        }

        return (deviations, squares);
    }
}
