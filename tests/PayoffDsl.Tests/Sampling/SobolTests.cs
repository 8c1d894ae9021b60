using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;
using PayoffDsl.Sampling.Sobol;
using PayoffDsl.Simd;

namespace PayoffDsl.Tests.Sampling;

public class SobolTests
{
    private static readonly int[] SampledDimensions = [0, 1, 2, 11, 16, 251, 1110, 21_200];

    // From scipy.stats.qmc.Sobol(21201, scramble=False), SciPy 1.10.1, times 2^32.
    [Theory]
    [InlineData(2, 3221225472, 1073741824, 1073741824, 3221225472, 3221225472, 3221225472, 3221225472, 3221225472)]
    [InlineData(7, 536870912, 2684354560, 1610612736, 536870912, 536870912, 1610612736, 2684354560, 3758096384)]
    [InlineData(13, 3489660928, 2952790016, 3489660928, 4026531840, 805306368, 1879048192, 805306368, 1879048192)]
    [InlineData(1000, 943718400, 415236096, 2227175424, 1094713344, 3091202048, 734003200, 1589641216, 356515840)]
    [InlineData(2047, 2097152, 2694840320, 3999268864, 3802136576, 2325741568, 3021996032, 845152256, 3265265664)]
    public void UnscrambledPointsAreSciPys(int index, long a, long b, long c, long d, long e, long f, long g, long h)
    {
        long[] point = PlainPoint(index);
        Assert.Equal([a, b, c, d, e, f, g, h], SampledDimensions.Select(dimension => point[dimension]));
    }

    [Fact]
    public void EveryCoordinateOfAFarPointIsSciPys() =>
        Assert.Equal(478424926282936320, PlainPoint(1_000_003).Select((x, dimension) => x * (dimension + 1)).Sum());

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1024)]
    [InlineData(-7, 5 << 20)]
    public void EveryAlignedRunOfAScrambleIsANet(long seed, int firstPoint)
    {
        const int Bits = 10, Dimensions = 40;
        ulong[][] points = Scrambled(seed, Dimensions, firstPoint, 1 << Bits);

        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            Assert.Equal(points.Length, points.DistinctBy(point => point[dimension] >> (64 - Bits)).Count());
        }

        // The first two coordinates put one point in every box of area 2^-10, whatever its shape.
        for (int across = 1; across < Bits; across++)
        {
            Assert.Equal(
                points.Length, points.DistinctBy(p => (p[0] >> (64 - across), p[1] >> (64 - Bits + across))).Count());
        }
    }

    [Fact]
    public void TheScrambleHasTheVarianceOfOwens()
    {
        // Nested scrambling leaves each point uniform in its own cell, so their mean has variance 1 / (12 n^3).
        const int Points = 256, Seeds = 4000;
        double[] errors = [.. Enumerable.Range(0, Seeds).Select(seed =>
            Scrambled(seed, 3, 0, Points).Average(point => Math.ScaleB(point[2], -64)) - 0.5)];

        double variance = errors.Average(error => error * error);
        Assert.Equal(1, variance * 12 * Math.Pow(Points, 3), 0.15);
        Assert.InRange(errors.Average(error => Math.Pow(error, 4)) / (variance * variance), 2.5, 5);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(21_210)]
    public void AnyGroupCanBeReadOnItsOwn(int dimension)
    {
        var points = new SobolPoints(seed: 3, number: 2, dimension);
        Lanes[] whole = new Lanes[5 * dimension], part = new Lanes[2 * dimension];
        points.Fill(6, 5, whole);
        points.Fill(9, 2, part);

        Assert.True(whole.AsSpan(3 * dimension).SequenceEqual(part));
        Assert.Equal(5 * dimension, whole.Distinct().Count());
    }

    [Fact]
    public void AShiftAloneLeavesTheFirstCoordinateEvenlySpaced()
    {
        const int Points = 64;
        var normals = new Lanes[2 * Points / 8];
        new SobolPoints(seed: 1, number: 0, dimension: 2, isEvenlySpaced: true).Fill(0, Points / 8, normals);
        double[] Offsets(int coordinate) => [.. Enumerable.Range(0, Points)
            .Select(point => Normal.CDF(0, 1, normals[(point / 8 * 2) + coordinate][point % 8]) * Points % 1)];

        Assert.Equal(Offsets(0).Min(), Offsets(0).Max(), 1e-9);
        Assert.InRange(Offsets(1).Max() - Offsets(1).Min(), 0.8, 1);
    }

    // Quantiles from mpmath at 40 digits.
    [Theory]
    [InlineData(0, -8.209536151601387)]
    [InlineData(6e-4, -3.2388801183529776)]
    [InlineData(7e-4, -3.1946510537632866)]
    [InlineData(0.025, -1.9599639845400543)]
    [InlineData(0.3, -0.5244005127080408)]
    [InlineData(0.4999, -0.00025066283008800747)]
    public void TheInverseNormalIsAccurateAndSymmetric(double probability, double quantile)
    {
        ulong fraction = (ulong)Math.ScaleB(probability, 64);
        Lanes[] values = [Vector512.Create(fraction).AsDouble(), Vector512.Create(~fraction).AsDouble()];
        QuantileTable.Transform(values);

        Assert.Equal(quantile, values[0][3], 1e-13);
        Assert.Equal(-values[0], values[1]);
    }

    [Fact]
    public void TheInverseNormalInvertsTheDistributionDownToTheLastCell()
    {
        for (double cell = 1; cell < 1L << 51; cell = Math.Ceiling(cell * 1.05))
        {
            Lanes[] values = [Vector512.Create((ulong)cell << 12).AsDouble()];
            QuantileTable.Transform(values);
            double probability = MathNet.Numerics.SpecialFunctions.Erfc(-values[0][0] / Math.Sqrt(2)) / 2;
            Assert.Equal(1, probability / Math.ScaleB(cell + 0.5, -52), 1e-9);
        }
    }

    [Fact]
    public void TheInverseNormalIsRightInAnyLaneOfAnyBatch()
    {
        var random = new Random(1);
        ulong[] fractions = [.. Enumerable.Range(0, 8 * 200).Select(_ => (ulong)random.NextInt64() >> random.Next(52))];
        Lanes[] values = MemoryMarshal.Cast<ulong, Lanes>(fractions).ToArray();
        QuantileTable.Transform(values);

        Assert.All(fractions, (fraction, i) => Assert.Equal(
            Normal.InvCDF(0, 1, Math.ScaleB((fraction >> 12) + 0.5, -52)), values[i / 8][i % 8], 1e-13));
    }

    private static long[] PlainPoint(int index)
    {
        var group = new Vector512<ulong>[SobolDirections.MostDimensions];
        SobolSequence.Fill(new OwenScramble[group.Length], group.Length, index / 8, 1, group.Length, group);
        return Array.ConvertAll(group, coordinate => (long)(coordinate[index % 8] >> 32));
    }

    private static ulong[][] Scrambled(long seed, int dimensions, int firstPoint, int count)
    {
        var groups = new Vector512<ulong>[count / 8 * dimensions];
        OwenScramble[] scrambles = SobolSequence.DrawScrambles(
            new NormalStream(seed, StreamPurpose.Scramble), dimensions);
        SobolSequence.Fill(scrambles, dimensions, firstPoint / 8, count / 8, dimensions, groups);
        double[] rows = new double[count * dimensions];
        LaneLayout.ToRows(MemoryMarshal.Cast<Vector512<ulong>, Lanes>(groups), dimensions, rows);
        return [.. MemoryMarshal.Cast<double, ulong>(rows).ToArray().Chunk(dimensions)];
    }
}
