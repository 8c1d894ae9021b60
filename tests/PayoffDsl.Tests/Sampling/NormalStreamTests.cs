using MathNet.Numerics.Distributions;
using PayoffDsl.Sampling;
using PayoffDsl.Simd;

namespace PayoffDsl.Tests.Sampling;

public class NormalStreamTests
{
    // The three philox4x32-10 rows of Random123's tests/kat_vectors (D. E. Shaw Research), two words to a number.
    [Theory]
    [InlineData(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276d, 0x6d5451fd_a20bc7c6)]
    [InlineData(
        0x85a308d3_243f6a88, 0x03707344_13198a2e, 0x299f31d0_a4093822, 0x94fdcceb_d16cfe09, 0x24126ea1_5001e420)]
    public void PhiloxGivesThePublishedAnswersInEveryLane(ulong counter, ulong stream, ulong key, ulong low, ulong high)
    {
        var bits = new Vector512<ulong>[Philox.BatchVectors];
        for (int offset = 0; offset < Philox.BatchCounters; offset++)
        {
            Philox.Fill(key, stream, unchecked(counter - (ulong)offset), bits);
            Assert.Equal((low, high), (bits[offset / 8 * 2][offset % 8], bits[(offset / 8 * 2) + 1][offset % 8]));
        }
    }

    // The output of the authors' reference code from the state 1, 2, 3, 4, as Rust's rand_xoshiro records it.
    [Fact]
    public void XoshiroGivesThePublishedAnswers()
    {
        ulong[] expected =
        [
            41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205,
            9973669472204895162, 14011001112246962877, 12406186145184390807, 15849039046786891736,
        ];
        var generator = new Xoshiro([.. ((ulong[])[1, 2, 3, 4]).Select(Vector512.Create)]);
        foreach (ulong output in expected)
        {
            Assert.Equal(Vector512.Create(output), generator.Next());
        }
    }

    [Fact]
    public void AnyStretchEqualsTheSameStretchOfOneLongRead()
    {
        var stream = new NormalStream(7, StreamPurpose.Pricing);
        var whole = new Lanes[700];
        stream.Fill(0, whole);
        (int, int)[] stretches = [(0, 1), (1, 1), (1, 2), (2, 3), (3, 300), (127, 2), (128, 1), (255, 445), (9, 0)];
        foreach (var (start, length) in stretches)
        {
            var part = new Lanes[length];
            stream.Fill(start, part);
            Assert.Equal(whole[start..(start + length)], part);
        }
    }

    [Fact]
    public void SeedsPurposesAndNumbersGiveDifferentDraws()
    {
        NormalStream[] streams =
        [
            new(0, StreamPurpose.Pricing), new(1, StreamPurpose.Pricing), new(-1, StreamPurpose.Pricing),
            new(1L << 32, StreamPurpose.Pricing), new(0, StreamPurpose.Pilot), new(0, StreamPurpose.Pricing, 1),
        ];
        Assert.Equal(streams.Length * 16, streams.SelectMany(stream => Draw(stream, 0, 2)).Distinct().Count());
    }

    [Fact]
    public void TheTransformMatchesTheFormulaOutToTheLargestRadius()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            ulong radiusBits = trial == 0 ? ulong.MaxValue : (ulong)random.NextInt64() >> (trial % 64);
            ulong angleBits = ((ulong)random.NextInt64() << 1) ^ (ulong)trial;
            var pair = new Lanes[2];
            BoxMuller.Fill(new FixedBits(radiusBits), new FixedBits(angleBits), pair);

            double radius = Math.Sqrt(-2 * Math.Log(Math.ScaleB((radiusBits >> 12) + 0.5, -52)));
            var (sine, cosine) = Math.SinCos((Math.ScaleB(angleBits >> 12, -52) - 0.5) * Math.PI / 2);
            radius *= (angleBits & 2) == 0 ? 1 : -1;
            Assert.Equal(radius * ((angleBits & 1) == 0 ? cosine : -sine), pair[0][0], 5e-15);
            Assert.Equal(radius * ((angleBits & 1) == 0 ? sine : cosine), pair[1][0], 5e-15);
        }
    }

    [Fact]
    public void BothTailsHoldTheirShareOfFiftyMillionDraws()
    {
        const int Vectors = 1 << 12, Reads = 1500;
        double[] thresholds = [0, 0.5, 1, 2, 3, 4, 4.5, 5];
        var counts = new long[2, thresholds.Length];
        for (long read = 0; read < Reads; read++)
        {
            foreach (double z in Draw(new NormalStream(1, StreamPurpose.Pricing), read * Vectors, Vectors))
            {
                for (int t = 0; t < thresholds.Length && Math.Abs(z) > thresholds[t]; t++)
                {
                    counts[z > 0 ? 1 : 0, t]++;
                }
            }
        }

        for (int t = 0; t < thresholds.Length; t++)
        {
            double expected = Normal.CDF(0, 1, -thresholds[t]) * Reads * Vectors * 8;
            Assert.InRange((counts[0, t] - expected) / Math.Sqrt(expected), -3.5, 3.5);
            Assert.InRange((counts[1, t] - expected) / Math.Sqrt(expected), -3.5, 3.5);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(1024)]
    public void NeighboursAndTheirSquaresAreUncorrelated(int lag)
    {
        double[] z = Draw(new NormalStream(2, StreamPurpose.Pricing), 0, 1 << 17);
        var pairs = z.Zip(z.Skip(lag)).ToArray();
        double bound = 4 / Math.Sqrt(pairs.Length);
        Assert.InRange(pairs.Average(p => p.First * p.Second), -bound, bound);
        Assert.InRange(pairs.Average(p => ((p.First * p.First) - 1) * ((p.Second * p.Second) - 1) / 2), -bound, bound);
    }

    private static double[] Draw(NormalStream stream, long position, int vectors)
    {
        var lanes = new Lanes[vectors];
        stream.Fill(position, lanes);
        return LaneLayout.Flatten(lanes.AsSpan()).ToArray();
    }

    private readonly struct FixedBits(ulong bits) : IBitSource
    {
        public Vector512<ulong> Next() => Vector512.Create(bits);
    }
}
