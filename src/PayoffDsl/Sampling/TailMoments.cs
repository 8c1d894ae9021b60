using System.Runtime.CompilerServices;

namespace PayoffDsl.Sampling;

/// <summary>Where a sample lies, how wide it is, and how much of that is owed to its tails.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Deviation">The root of the mean squared distance from the mean.</param>
/// <param name="Kurtosis">The fourth moment over the square of the second; 1 for equal values.</param>
internal readonly record struct TailMoments(double Mean, double Deviation, double Kurtosis)
{
    public double Variance => Deviation * Deviation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TailMoments Of(ReadOnlySpan<Lanes> values)
    {
        double count = values.Length * (double)Lanes.Count, origin = values[0][0];
        Lanes sum = Lanes.Zero, distance = Lanes.Zero;
        foreach (Lanes value in values)
        {
            Lanes offset = value - Vector512.Create(origin);
            sum += offset;
            distance += Vector512.Abs(offset);
        }

        // Powers are taken in units of the mean distance, where they neither overflow nor underflow.
        double mean = origin + (Vector512.Sum(sum) / count), unit = Vector512.Sum(distance) / count;
        if (!double.IsNormal(unit))
        {
            return new TailMoments(mean, 0, 1);
        }

        Lanes squares = Lanes.Zero, fourths = Lanes.Zero, factor = Vector512.Create(1 / unit);
        foreach (Lanes value in values)
        {
            Lanes scaled = (value - Vector512.Create(mean)) * factor, square = scaled * scaled;
            squares += square;
            fourths += square * square;
        }

        double second = Vector512.Sum(squares) / count;
        return new TailMoments(mean, unit * Math.Sqrt(second), Vector512.Sum(fourths) / count / (second * second));
    }
}
