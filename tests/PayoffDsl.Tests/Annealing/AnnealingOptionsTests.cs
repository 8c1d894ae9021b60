using PayoffDsl.Tests.Pricing;

namespace PayoffDsl.Tests.Annealing;

public class AnnealingOptionsTests
{
    private static readonly FunctionPayoff Product = new(2, z => z[0] * z[1]);

    [Fact]
    public void AnOptionOutOfRangeNamesItsRangeAndItsValue()
    {
        AnnealingOptions paper = AnnealingOptions.Paper;
        (AnnealingOptions Options, string Message)[] cases =
        [
            (paper with { Iterations = 0 }, "Iterations must be at least 1, but is 0"),
            (new() { Iterations = -5 }, "Iterations must be at least 1, but is -5"),
            (paper with { BatchSize = 0 }, "BatchSize must be from 1 to 1048576"),
            (paper with { Schedule = AnnealingSchedule.Continuous }, "BatchSize must be from 16 to"),
            (paper with { StepExponent = 1 }, "in (0, 1) for the FangGongQian schedule, but is 1"),
            (paper with { StepExponent = double.NaN }, "but is NaN"),
            (paper with { Schedule = AnnealingSchedule.RobbinsMonro, StepExponent = 0.5 }, "in (0.5, 1]"),
            (paper with { Schedule = AnnealingSchedule.GelfandMitter, StepExponent = 0.5 }, "must be null"),
            (paper with { Heat = 0 }, "Heat must be in (0, 1e6]"),
            (new() { Heat = double.NaN }, "Heat must be in [0, 1e6], but is NaN"),
            (paper with { StepSize = double.PositiveInfinity }, "StepSize must be in (0, 1e6], but is Infinity"),
            (paper with { StepSize = double.NaN }, "StepSize must be"),
            (paper with { Chart = (AnnealingChart)7 }, "but is 7"),
            (paper with { Schedule = (AnnealingSchedule)9 }, "but is 9"),
        ];

        Assert.All(cases, bad =>
        {
            var error = Assert.Throws<ArgumentOutOfRangeException>(() => Annealer.Optimize(Product, bad.Options));
            Assert.Contains(bad.Message, error.Message);
        });
    }

    [Fact]
    public void AStartOfTheWrongSizeIsRefused()
    {
        var options = new AnnealingOptions { Start = Antithetic.FromMatrix(Oracle.Identity(3)) };

        string message = Assert.Throws<ArgumentException>(() => Annealer.Optimize(Product, options)).Message;

        Assert.Contains("dimension 3, but the payoff has 2", message);
    }

    [Fact]
    public void ADimensionTooLargeForThePapersMatricesIsRefusedBeforeAnyWork()
    {
        var payoff = new FunctionPayoff(100_000, z => z[0]);
        long before = GC.GetAllocatedBytesForCurrentThread();

        string message =
            Assert.Throws<ArgumentException>(() => Annealer.Optimize(payoff, AnnealingOptions.Paper)).Message;

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
        Assert.Contains("100000 is too large", message);
        Assert.Contains("the limit is 1024", message);
        Assert.Equal(0, payoff.Calls);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ThePapersIterationStaysInTheComponentOfItsStart(int determinant)
    {
        var start = Oracle.Identity(3);
        start[2, 2] = determinant;
        AnnealingOptions options =
            AnnealingOptions.Paper with { Iterations = 3000, Start = Antithetic.FromMatrix(start) };

        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(3, z => z[0] + z[1]), options);

        Assert.Equal(determinant, found.Antithetic.Matrix.Determinant(), 1e-12);
        Assert.InRange(found.Variance / found.CrudeVariance, 0, 0.05);
    }

    [Fact]
    public void ThePrintedConstantsKeepTheMatrixOrthogonalOnAHugeNotional()
    {
        AnnealingOptions printed = AnnealingOptions.Paper with { Normalize = false, Heat = 4, Iterations = 200 };

        AnnealingResult found = Annealer.Optimize(new FunctionPayoff(5, z => 1e12 * (z[0] + z[4])), printed);

        Assert.InRange(Oracle.OrthogonalityError(found.Antithetic.Matrix), 0, 1e-12);
        Assert.Contains(found.Warnings, warning => warning.Contains("worse than -I", StringComparison.Ordinal));
    }
}
