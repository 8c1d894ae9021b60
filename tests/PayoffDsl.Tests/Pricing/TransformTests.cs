using PayoffDsl.Fitting;
using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;

namespace PayoffDsl.Tests.Pricing;

public class TransformTests
{
    [Theory]
    [InlineData(2, 2)]
    [InlineData(9, 9)]
    [InlineData(9, 5)]
    [InlineData(70, 1)]
    [InlineData(70, 9)]
    public void ARotationIsOrthogonalAndSendsTheFirstAxesToItsDirections(int dimension, int rank)
    {
        double[][] directions = RandomDirections(dimension, rank);
        var axes = new Lanes[dimension * dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            axes[(axis * dimension) + axis] = Lanes.One;
        }

        Lanes[] rotated = new Rotation(directions, "").Apply(dimension, axes, new TransformBuffers()).ToArray();

        double[][] images = [.. rotated.Select(coordinate => coordinate[0]).Chunk(dimension)];
        double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();
        for (int i = 0; i < dimension; i++)
        {
            Assert.All(images, (image, j) => Assert.Equal(i == j ? 1 : 0, Dot(images[i], image), 1e-13));
        }

        Assert.All(directions, (direction, i) => Assert.Equal(1, Math.Abs(Dot(direction, images[i])), 1e-13));
    }

    [Fact]
    public void EveryCombinationOfPartsKeepsTheMean()
    {
        var payoff = new FunctionPayoff(3, z => 7 + Math.Exp((0.3 * z[0]) - (0.4 * z[2])) + (z[1] * z[1]));
        for (int parts = 0; parts < 32; parts++)
        {
            var options =
                new PricingOptions { Method = new SobolMethod(Combination(parts)), Samples = 1 << 15, Seed = parts };
            Estimate estimate = MonteCarlo.Price(payoff, options);

            Assert.Equal(8 + Math.Exp(0.125), estimate.Price, 5 * estimate.StandardError);
            Assert.InRange(estimate.StandardError, 0, 0.005);
        }
    }

    [Fact]
    public void TheWeightOfADrawCanBeRecoveredFromIt()
    {
        for (int parts = 0; parts < 8; parts++)
        {
            Transform transform = Combination(parts);
            Lanes[] points = new Lanes[3], weights = [Lanes.One], logWeights = new Lanes[1];
            new NormalStream(parts, StreamPurpose.Pricing).Fill(0, points);

            transform.LogWeightsAt(transform.Move(points, weights, new TransformBuffers()), logWeights);

            Assert.Equal(Math.Log(weights[0][5]), logWeights[0][5], 1e-13);
        }
    }

    private static Transform Combination(int parts) => new()
    {
        Baseline = 7,
        Stretch = (parts & 1) == 0 ? null : [1.4, 1.1],
        Rotation = (parts & 2) == 0 ? null : new Rotation(RandomDirections(3, 2), ""),
        Shift = (parts & 4) == 0 ? null : [0.3, 0.1, -0.2],
        Pairing = (parts & 8) == 0 ? null : Pairing.Mirror,
        Controls = (parts & 16) == 0 ? null : new Controls([0.3, 0.2, -0.4], RandomDirections(3, 2), [0.5, -0.3]),
    };

    private static double[][] RandomDirections(int dimension, int rank)
    {
        var random = new Random(dimension + rank);
        IEnumerable<double> entries = Enumerable.Range(0, rank * dimension).Select(_ => random.NextDouble() - 0.5);
        return [.. Orthogonality.BasisOf(entries.Chunk(dimension)).Chunk(dimension)];
    }
}
