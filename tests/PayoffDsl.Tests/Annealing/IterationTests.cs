using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Annealing.Searching;
using PayoffDsl.Sampling;
using PayoffDsl.Simd;
using PayoffDsl.Tests.Pricing;
using static PayoffDsl.Tests.Annealing.Oracle;

namespace PayoffDsl.Tests.Annealing;

/// <summary>Replays each schedule from its printed formula, with one difference for each basis matrix.</summary>
public class IterationTests
{
    private const int Size = 4;
    private const int Steps = 6;

    private static readonly FunctionPayoff Smooth =
        new(Size, z => 1 + Math.Sin(z[0] + (0.5 * z[1])) + (0.3 * z[2] * z[3]));

    [Theory]
    [InlineData(AnnealingSchedule.FangGongQian, AnnealingChart.Exponential, true, 0.001)]
    [InlineData(AnnealingSchedule.FangGongQian, AnnealingChart.Exponential, false, 4)]
    [InlineData(AnnealingSchedule.FangGongQian, AnnealingChart.Cayley, true, 4)]
    [InlineData(AnnealingSchedule.RobbinsMonro, AnnealingChart.Exponential, true, 0)]
    [InlineData(AnnealingSchedule.GelfandMitter, AnnealingChart.Exponential, true, 4)]
    public void AScheduleFollowsThePapersFormula(
        AnnealingSchedule schedule, AnnealingChart chart, bool normalize, double heat)
    {
        Matrix<double> start = Orthogonal(Size, seed: 3), y = start * 0;
        AnnealingOptions options = AnnealingOptions.Paper with
        {
            Schedule = schedule,
            Chart = chart,
            Normalize = normalize,
            Heat = heat,
            Iterations = Steps,
            Start = Antithetic.FromMatrix(start),
        };
        Search search = Begin(options), replay = Begin(options);
        double variance = search.Payoff.InOwnUnits(1), d = normalize ? heat : heat * variance;
        bool penalised = false;
        for (int step = 0; step < Steps; step++)
        {
            (double rate, double temperature) = schedule switch
            {
                AnnealingSchedule.RobbinsMonro => (Math.Pow(step + 1, -0.6), 0),
                AnnealingSchedule.FangGongQian => (1 / Math.Sqrt(step + 2), d / (0.5 * Math.Log(step + 2))),
                _ => (1.0 / (step + 3), d / Math.Log(Math.Log(step + 3))),
            };
            Vector<double> z = Draws(replay, 1)[0];
            Matrix<double> gradient =
                Gradient(at => Value(z) * Value(Map(chart, at) * start * z), y) / (normalize ? variance : 1);
            bool outside = y.FrobeniusNorm() / Math.Sqrt(2) > Math.PI * Math.Sqrt(Size / 2);
            y += (-rate * (gradient + ((outside ? 2 : 0) * y))) + (Math.Sqrt(rate * temperature) * Noise(replay));
            penalised |= outside;
        }

        Assert.InRange(Distance(search.Run(_ => { }).Matrix, Map(chart, y) * start), 0, 1e-4);
        Assert.True(penalised || heat < 4, "The hot cases must reach the penalty.");
    }

    [Fact]
    public void TheContinuousScheduleDiffusesOnTheGroupAgainstOneSample()
    {
        const double Dt = 0.5, Heat = 0.01;
        var options = new AnnealingOptions
        {
            Schedule = AnnealingSchedule.Continuous,
            Chart = AnnealingChart.Exponential,
            StepSize = Dt,
            Heat = Heat,
            BatchSize = 20,
            Iterations = Steps,
        };
        Search search = Begin(options), replay = Begin(options);
        Vector<double>[] sample = Draws(replay, options.BatchSize);
        Matrix<double> matrix = -Identity(Size);
        for (int step = 0; step < Steps; step++)
        {
            // Half the variance of the pair sum is the covariance, plus a constant.
            double Objective(Matrix<double> move)
            {
                double[] sums = [.. sample.Select(z => Value(z) + Value(Exp(move) * matrix * z))];
                return sums.Average(sum => Math.Pow(sum - sums.Average(), 2)) / 2 / search.Payoff.InOwnUnits(1);
            }

            double epsilon = Math.Sqrt(Heat / Math.Log(Math.E + (step * Dt)));
            matrix =
                Exp((-0.5 * Dt * Gradient(Objective, matrix * 0)) + (epsilon * Math.Sqrt(Dt) * Noise(replay))) * matrix;
        }

        Assert.InRange(Distance(search.Run(_ => { }).Matrix, matrix), 0, 1e-4);
    }

    private static double Value(Vector<double> z) => Smooth.Evaluate(z.ToArray());

    private static Search Begin(AnnealingOptions options) =>
        new(Smooth, options, new SearchDraws(new NormalStream(options.Seed, StreamPurpose.Search), Size), default);

    private static Vector<double>[] Draws(Search search, int count)
    {
        double[] rows = new double[count * Size];
        LaneLayout.ToRows(search.Draws.Next(LaneLayout.Groups(count), new LaneBuffer()), Size, rows);
        return [.. rows.Chunk(Size).Select(Vector<double>.Build.Dense)];
    }

    private static Matrix<double> Noise(Search search)
    {
        Span<double> n = search.Heat.NextNormals(6, new LaneBuffer());
        var upper = Matrix<double>.Build.DenseOfRowArrays(
            [0, n[0], n[1], n[2]], [0, 0, n[3], n[4]], [0, 0, 0, n[5]], [0, 0, 0, 0]);
        return upper - upper.Transpose();
    }
}
