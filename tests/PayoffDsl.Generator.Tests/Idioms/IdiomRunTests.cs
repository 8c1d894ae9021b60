using System.Reflection;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>What idioms do at run time besides giving values. The user's own method says what is right.</summary>
public class IdiomRunTests
{
    private const string Members = """
        readonly double[] path = new double[3], twin;
        readonly List<double> seen = [];
        double last;
        public double[] Times = [0.5, 1];
        public interface IPay { double At(double spot); }
        class Box { public double Value = 1; }
        struct State { public double Spot; public void Move(double by) => Spot += by; }
        static void Need(bool holds, Func<string> why) { if (!holds) throw new ArgumentException(why()); }
        """;

    private static readonly (string Body, Type Exception)[] Throwing =
    [
        ("return z.ToArray().Where(x => x > 5).Average();", typeof(InvalidOperationException)),
        ("return z.ToArray().Skip(3).Max();", typeof(InvalidOperationException)),
        ("return z.ToArray().First(x => x > 5);", typeof(InvalidOperationException)),
        ("return Times.Take(0).Last();", typeof(InvalidOperationException)),
        ("return Times.Skip(2).Aggregate((a, b) => a * b);", typeof(InvalidOperationException)),
        ("return Times.ElementAt(2);", typeof(ArgumentOutOfRangeException)),
        ("return Enumerable.Range(0, -(int)z[0]).Sum();", typeof(ArgumentOutOfRangeException)),
        ("return Enumerable.Repeat(int.MaxValue, 1 + (int)z[0]).Sum();", typeof(OverflowException)),
        ("return Convert.ToInt32(1e10 * z[0]);", typeof(OverflowException)),
        ("List<double> a = [1, 2]; a.RemoveAt(0); return a[(int)z[0]];", typeof(ArgumentOutOfRangeException)),
        ("List<double> a = [1, 2]; foreach (var x in a) a.Add(z[0]); return a[0];", typeof(InvalidOperationException)),
        ("Box? box = z[0] > 0 ? null : new Box(); return box!.Value;", typeof(NullReferenceException)),
        ("Need(z[0] < 0, () => \"positive\"); return 0;", typeof(ArgumentException)),
    ];

    private static readonly (string Body, string Message)[] Leaking =
    [
        ("if (z[0] < 0) path[0] = z[1]; return path[0];", "writes to path, but reads some of it before"),
        ("path[0] = z[0]; return path.Sum();", "writes to path, but reads some of it before"),
        ("if (z[0] < 0) last = z[1]; return last;", "writes to last, but reads some of it before"),
        ("if (z[0] < 0) seen.Clear(); seen.Add(z[0]); return seen.Sum();", "before it clears it"),
        ("path[0] = z[0]; return twin[0];", "path and twin are one object"),
    ];

    private static readonly string[] Plain =
    [
        "var list = new List<double>(); list.Add(z[0]); return list[0];",
        "return z.ToArray().Average() * Times.Last();",
        "var rows = new double[1][]; rows[0] = z.ToArray(); return rows[0][0];",
        "return path[0] = z[0];",
        "Need(Times.Length > 0, () => \"times\"); return z[0];",
        "State state = default; state.Move(z[0]); return state.Spot;",
        "return Convert.ToInt32(3 * z[0]) + Convert.ToInt32(2.5) * z[1] + Convert.ToDouble(z[2] > 0);",
        "List<double> up = []; for (int i = 0; i < 99; i++) if (z[i % 3] > 0) up.Add(z[0]); return up.Sum();",
    ];

    private static readonly string[] Bodies =
        [.. Throwing.Select(test => test.Body), .. Leaking.Select(test => test.Body), .. Plain];

    private static readonly Lazy<Assembly> Compiled = new(() => new Build("using PayoffDsl;" + string.Concat(
        Bodies.Select((body, i) => $$"""
            [Payoff]
            public sealed partial class Note{{i}}
            {
                public Note{{i}}() => twin = path;
                public int Dimension => 3;
                public double Evaluate(ReadOnlySpan<double> z) { {{body}} }
                {{Members}}
            }
            """))).Load());

    public static IEnumerable<object[]> ThrowingCases =>
        Throwing.Select(test => (object[])[test.Body, test.Exception]);

    public static IEnumerable<object[]> LeakingCases => Leaking.Select(test => (object[])[test.Body, test.Message]);

    public static TheoryData<string> PlainCases => [.. Plain];

    [Theory]
    [MemberData(nameof(ThrowingCases))]
    public void GeneratedCodeThrowsWhatTheMethodThrows(string body, Type exception)
    {
        IPayoff payoff = Payoff(body);
        Assert.Throws(exception, () => payoff.Evaluate([1, 1, 1]));
        Assert.Throws(exception, () => payoff.ValueAndGradient([1, 1, 1], new double[3]));
        Assert.Throws(exception, () => payoff.EvaluateBatch([1, 1, 1], new double[1]));
    }

    [Theory]
    [MemberData(nameof(LeakingCases))]
    public void ScratchThatWouldPassFromPathToPathIsAnError(string body, string message)
    {
        void Evaluate() => Payoff(body).EvaluateBatch([-1, 1, 1, 1, 1, 1], new double[2]);
        Assert.Contains(message, Assert.Throws<InvalidOperationException>(Evaluate).Message);
    }

    [Theory]
    [MemberData(nameof(PlainCases))]
    public void AnIdiomFollowsItsMethodAndAllocatesNothing(string body)
    {
        IPayoff payoff = Payoff(body);
        Snippet.AssertFollowsItsMethod(payoff);
        double[] draws = [.. Enumerable.Repeat(0.5, 48)], values = new double[16], gradients = new double[48];
        payoff.ValueAndGradientBatch(draws, values, gradients);
        long before = GC.GetAllocatedBytesForCurrentThread();
        payoff.ValueAndGradientBatch(draws, values, gradients);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static IPayoff Payoff(string body) =>
        (IPayoff)Activator.CreateInstance(Compiled.Value.GetType($"Note{Array.IndexOf(Bodies, body)}"));
}
