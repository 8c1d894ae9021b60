using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Annealing.Charts;
using PayoffDsl.Simd;
using static PayoffDsl.Tests.Annealing.Oracle;

namespace PayoffDsl.Tests.Annealing;

public class ChartTests
{
    public static TheoryData<AnnealingChart, int, double> Points()
    {
        var points = new TheoryData<AnnealingChart, int, double>();
        foreach (AnnealingChart chart in Enum.GetValues<AnnealingChart>())
        {
            foreach (int size in (int[])[2, 3, 4, 9])
            {
                Array.ForEach([0, 1e-5, 0.05, 0.7, 4], scale => points.Add(chart, size, scale));
            }
        }

        return points;
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void AChartMatchesItsDefinitionAndItsTangentMapMatchesDifferences(
        AnnealingChart kind, int size, double scale)
    {
        Matrix<double> point = Skew(size, seed: 1) * scale, weights = Gaussian(size, seed: 2);
        Matrix<double> rotation = Map(kind, point);
        var chart = Chart.Create(kind, size);

        Assert.InRange(Distance(ToMathNet(chart.Map(ToSquare(point))), rotation), 0, 1e-12);

        // The function sum(weights * R) has the gradient weights R' - R weights' for a move from R to (I + X) R.
        SquareMatrix gradient =
            ToSquare(weights.TransposeAndMultiply(rotation) - rotation.TransposeAndMultiply(weights));
        chart.PullBack(gradient);
        Matrix<double> expected = Gradient(y => weights.PointwiseMultiply(Map(kind, y)).RowSums().Sum(), point);
        Assert.InRange(Distance(ToMathNet(gradient), expected), 0, 1e-7);
    }

    [Fact]
    public void ProductsAndInversesMatchMathNetAtEverySizeAroundTheTiles()
    {
        for (int size = 1; size <= 42; size++)
        {
            Matrix<double> left = Gaussian(size, size), right = Gaussian(size, -size - 100);
            Matrix<double> definite = Identity(size) + Skew(size, size);
            SquareMatrix product = new(size), transposed = new(size), inverse = ToSquare(definite);

            product.SetProduct(ToSquare(left), ToSquare(right));
            transposed.SetTransposedProduct(ToSquare(left), ToSquare(right));
            inverse.Invert();

            Assert.InRange(Distance(ToMathNet(product), left * right), 0, 1e-12);
            Assert.InRange(Distance(ToMathNet(transposed), left.Transpose() * right), 0, 1e-12);
            Assert.InRange(Distance(ToMathNet(inverse), definite.Inverse()), 0, 1e-12);
            Assert.Equal(Math.Pow((left * right).FrobeniusNorm(), 2), product.SumOfSquares(), 1e-6);
        }
    }
}
