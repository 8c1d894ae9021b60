namespace PayoffDsl.Generator.Tests.Language;

/// <summary>Corners of C# that the oracle cannot rewrite. The user's own method gives the expected values.</summary>
public class SemanticsTests
{
    [Fact]
    public void GenericOperatorsActOnTheTypeArgument() => Snippet.AssertFollowsItsMethod(Snippet.Compile(
        "return Mix(z[0], z[1]) + Mix((int)(3 * z[2]), 1);",
        "static T Mix<T>(T x, T y) where T : System.Numerics.INumber<T> { x++; x *= y; return x > y ? --x : -x; }"));

    [Fact]
    public void AParameterMayBeNamedLikeTheClock() =>
        Snippet.AssertFollowsItsMethod(Snippet.Compile("return TickCount * z[0];", "public int TickCount = 3;"));

    [Fact]
    public void SortingPutsNaNFirstAndKeepsTheRest() => Snippet.AssertFollowsItsMethod(Snippet.Compile("""
        double[] s = [z[0], z[1] > 0 ? double.NaN : z[1], z[2], z[0] > 0 ? double.NaN : 0.25];
        Array.Sort(s);
        return (double.IsNaN(s[0]) ? 7 : s[0]) + (double.IsNaN(s[1]) ? 11 : 2 * s[1]) + 3 * s[2] + 5 * s[3];
        """));

    [Theory]
    [InlineData("byte")]
    [InlineData("sbyte")]
    [InlineData("short")]
    [InlineData("ushort")]
    public void ASmallEnumWrapsAround(string underlying) => Snippet.AssertFollowsItsMethod(Snippet.Compile(
        """
        State cast = (State)((int)(4 * z[0]) * 32_767), stepped = z[1] > 0 ? State.Off : State.On;
        stepped--;
        return (int)cast + 2 * (int)~cast + 4 * (int)stepped + 8 * (int)(cast - stepped);
        """,
        $"public enum State : {underlying} {{ Off, On }}"));

    [Theory]
    [InlineData("", 1)]
    [InlineData("#define STRESS\n", 2)]
    [InlineData("#define STRESS\n#undef STRESS\n", 1)]
    [InlineData("#if false\n#define STRESS\n#endif\n", 1)]
    public void AConditionalHelperRunsOnlyWhereItsSymbolIsDefined(string directives, double expected)
    {
        string source = Snippet.Payoff(
            "double x = z[0]; Stress(ref x); return x;",
            """[System.Diagnostics.Conditional("STRESS")] static void Stress(ref double x) => x *= 2;""");
        IPayoff payoff = new Build(directives + source).Subject<IPayoff>();
        Assert.Equal(expected, payoff.Evaluate([1, 0, 0]));
        Snippet.AssertFollowsItsMethod(payoff);
    }
}
