using PayoffDsl.Samples;

namespace PayoffDsl.Generator.Tests.Language;

public class RunTimeErrorTests
{
    [Theory]
    [InlineData("return z[3];", typeof(IndexOutOfRangeException))]
    [InlineData("return z[(int)(9 * z[0])];", typeof(IndexOutOfRangeException))]
    [InlineData("return z[..1][(int)z[0]];", typeof(IndexOutOfRangeException))]
    [InlineData("return z[0] > 0 ? Math.Exp(W[5]) : 0;", typeof(IndexOutOfRangeException))]
    [InlineData(
        "double sum = 0; for (int i = 0; i < 3; i++) { if (z[i] < 0) break; sum += Math.Exp(W[i]); } return sum;",
        typeof(IndexOutOfRangeException))]
    [InlineData("int i = 0; while (W[i] > -z[0] && i < 2) i++; return i;", typeof(IndexOutOfRangeException))]
    [InlineData("var grid = new double[2, 2]; return grid[0, (int)z[0] + 1];", typeof(IndexOutOfRangeException))]
    [InlineData("var s = new double[2]; s[(int)z[0] - 2] = 1; return s[0];", typeof(IndexOutOfRangeException))]
    [InlineData("return z.Slice(2, 2)[0];", typeof(ArgumentOutOfRangeException))]
    [InlineData("Span<double> s = stackalloc double[2]; z.CopyTo(s); return s[0];", typeof(ArgumentException))]
    [InlineData("return 5 / ((int)z[0] - 1);", typeof(DivideByZeroException))]
    [InlineData("return Math.Clamp(z[1], z[0], 0);", typeof(ArgumentException))]
    [InlineData("return Smooth.Step(z[0], W[0] - 1);", typeof(ArgumentOutOfRangeException))]
    [InlineData("if (z[0] > 0) throw new NotSupportedException($\"{z[0]}\"); return 0;", typeof(NotSupportedException))]
    [InlineData(
        "return (int)z[0] switch { 0 => 1 };", typeof(System.Runtime.CompilerServices.SwitchExpressionException))]
    public void GeneratedCodeThrowsWhatTheMethodThrows(string body, Type exception)
    {
        IPayoff payoff = Snippet.Compile(body, "public double[] W = [1, 2];");
        Assert.Throws(exception, () => payoff.Evaluate([1, 1, 1]));
        Assert.Throws(exception, () => payoff.ValueAndGradient([1, 1, 1], new double[3]));
        Assert.Throws(exception, () => payoff.EvaluateBatch([1, 1, 1], new double[1]));
    }

    [Fact]
    public void ACallAfterAFailedOneIsRight()
    {
        IPayoff payoff = Snippet.Compile("""
            var s = new double[3];
            int k = 0;
            while (z[k] > 0) { s[k] = z[k] * s[0] + z[0]; k++; }
            return s[0] * s[1];
            """);
        Assert.Throws<IndexOutOfRangeException>(() => payoff.ValueAndGradient([1, 1, 1], new double[3]));
        double[] gradient = new double[3];
        Assert.Equal(2 * ((3 * 2) + 2), payoff.ValueAndGradient([2, 3, -1], gradient));
        Assert.Equal([16, 4, 0], gradient);
    }

    [Fact]
    public void ANullArrayIsNamed()
    {
        var payoff = Suite.Covariance with { Volatilities = null };
        var thrown = Assert.Throws<InvalidOperationException>(() => MonteCarlo.Price(payoff));
        Assert.Contains("Volatilities is null", thrown.Message);
    }

    [Theory]
    [InlineData("z[i % z.Length] * z[i % z.Length]", "100_000_000")]
    [InlineData("z[0] * z[0]", "Cap")]
    public void AGenerousCapOnALoopReservesNoMemory(string square, string cap) => Snippet.AssertFollowsItsMethod(
        Snippet.Compile(
            $$"""
            double s = 1;
            int i = 0;
            while (s < 2 && i < {{cap}}) { s *= Math.Exp(0.1 + Rate * {{square}}) * Math.Exp(-Rate / (i + 4)); i++; }
            return s;
            """,
            "public int Cap = int.MaxValue; public double Rate = 0.05;"));

    [Fact]
    public void ALoopsLastTestStillWritesAField() => Snippet.AssertFollowsItsMethod(Snippet.Compile(
        "double s = 0; int i = 0; while ((last = s) < 100 && i < 3) { s += z[i]; i++; } return last;",
        "private double last;"));

    [Fact]
    public void ANullArrayInALoopsSecondTestThrowsOnlyIfThatIsReached()
    {
        IPayoff payoff = Snippet.Compile(
            "double x = z[0]; int i = 0; while (x > 0 && i < W!.Length) i++; return i + 2;", "public double[]? W;");
        double[] value = new double[1];
        payoff.EvaluateBatch([-1, 0, 0], value);
        Assert.Equal(2, value[0]);
        var thrown = Assert.Throws<InvalidOperationException>(() => payoff.EvaluateBatch([1, 0, 0], value));
        Assert.Contains("W is null", thrown.Message);
    }

    [Theory]
    [InlineData(11, 12, "z", "length 11")]
    [InlineData(12, 11, "gradient", "length 11")]
    [InlineData(12, 13, "gradient", "length 13")]
    public void ABufferOfTheWrongLengthIsNamed(int draw, int gradient, string name, string message)
    {
        void Call() => Suite.Asian.ValueAndGradient(new double[draw], new double[gradient]);
        Assert.Contains(message, Assert.Throws<ArgumentException>(name, Call).Message);
    }

    [Fact]
    public void ABatchOfTheWrongShapeIsNamed()
    {
        static void Call() => Suite.Asian.EvaluateBatch(new double[24], new double[3]);
        Assert.Contains("needs 36", Assert.Throws<ArgumentException>("draws", Call).Message);
        Assert.Throws<ArgumentException>(
            "gradients", () => Suite.Asian.ValueAndGradientBatch(new double[24], new double[2], new double[12]));
    }

    [Fact]
    public void OverlappingBuffersAreRefused()
    {
        double[] memory = new double[60];
        Assert.Throws<ArgumentException>(
            "gradient", () => Suite.Asian.ValueAndGradient(memory.AsSpan(0, 12), memory.AsSpan(11, 12)));
        Assert.Throws<ArgumentException>(
            "values", () => Suite.Asian.EvaluateBatch(memory.AsSpan(0, 24), memory.AsSpan(23, 2)));
        Assert.Throws<ArgumentException>(
            "gradients",
            () => Suite.Asian.ValueAndGradientBatch(memory.AsSpan(0, 24), memory.AsSpan(24, 2), memory.AsSpan(25, 24)));
    }

    [Fact]
    public void APayoffWithNoDrawsStillEvaluates()
    {
        double[] values = new double[11];
        Snippet.Compile("return 7;", dimension: "0").ValueAndGradientBatch([], values, []);
        Assert.All(values, value => Assert.Equal(7, value));
    }
}
