using System.Runtime.InteropServices;
using PayoffDsl.Sampling;
using PayoffDsl.Sampling.Sobol;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// One scramble of the Sobol sequence, as normals. Coordinates past the table's end are pseudo-random.
/// </summary>
internal sealed class SobolPoints : IPointSet
{
    private readonly int dimension;
    private readonly int tabulated;
    private readonly OwenScramble[] scrambles;
    private readonly NormalStream padding;

    /// <summary>
    /// Scrambles with different numbers are independent. Pricing counts up from 0, a pilot down from -1.
    /// </summary>
    /// <param name="seed">The run's.</param>
    /// <param name="number">The scramble's.</param>
    /// <param name="dimension">The length of a point.</param>
    /// <param name="isEvenlySpaced">Whether the first coordinate is only shifted.</param>
    public SobolPoints(long seed, int number, int dimension, bool isEvenlySpaced = false)
    {
        this.dimension = dimension;
        tabulated = Math.Min(dimension, SobolDirections.MostDimensions);
        scrambles = SobolSequence.DrawScrambles(new NormalStream(seed, StreamPurpose.Scramble, 2 * number), tabulated);
        if (isEvenlySpaced)
        {
            scrambles[0] = scrambles[0].ShiftAlone;
        }

        padding = new NormalStream(seed, StreamPurpose.Scramble, (2 * number) + 1);
    }

    public void Fill(long firstGroup, int groups, Span<Lanes> normals)
    {
        Span<Bits> fractions = MemoryMarshal.Cast<Lanes, Bits>(normals);
        SobolSequence.Fill(scrambles, tabulated, firstGroup, groups, dimension, fractions);
        if (tabulated == dimension)
        {
            QuantileTable.Transform(normals);
            return;
        }

        for (int group = 0; group < groups; group++)
        {
            Span<Lanes> point = normals.Slice(group * dimension, dimension);
            QuantileTable.Transform(point[..tabulated]);
            padding.Fill((firstGroup + group) * dimension, point[tabulated..]);
        }
    }
}
