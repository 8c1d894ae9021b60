using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>
/// Items and objects that a search or a branch chooses, which may be none. The user's own method gives the values, and
/// the Greeks that are not zero are worked by hand, at z = 0.5.
/// </summary>
public class ChosenItemTests
{
    private const string Members = """
        public Coupon[] None = [], Both = [new(0, 2), new(1, 3)];
        public Coupon Low = new(4, 5), High = new(6, 7);
        public double[][] Rows = [[1, 2], [-1, 3]];
        """;

    private static readonly (string Body, string Greeks)[] Cases =
    [
        ("return None.MinBy(c => c.Rate)?.Time ?? x;", ""),
        ("return None.MaxBy(c => c.Rate * x) is null ? x : 0;", ""),
        ("return new double?[0].MaxBy(_ => x) ?? x;", ""),
        ("return Rows.Where(row => x > 1).ToList().MaxBy(row => row[0])?[1] ?? x;", ""),
        ("return Rows.MaxBy(row => row[0] * x)![1];", "Rows[0][1]=1"),
        ("return Both.MaxBy(c => c.Rate * x)?.Time ?? x;", "Both[1].Time=1"),
        ("return Both.FirstOrDefault(c => c.Rate < x)?.Time ?? x;", "Both[0].Time=1"),
        ("return Both.LastOrDefault(c => c.Time < 3)!.Rate * x;", "Both[0].Rate=0.5"),
        ("return Both.Where(c => c.Rate < x).MaxBy(c => c.Rate)?.Time ?? x;", "Both[0].Time=1"),
        ("Coupon c = Low; if (x > 0) c = High; return c.Rate * x;", "High.Rate=0.5"),
        ("Coupon c = Low; foreach (var d in Both) if (d.Rate < x) c = d; return c.Time * x;", "Both[0].Time=0.5"),
        ("Coupon c = new(x, 1), d = c; c = c with { Rate = Low.Rate }; return d.Rate + 2 * c.Rate;", "Low.Rate=2"),
        ("Coupon? c = null; foreach (double y in z) if (c is null) c = new(y, 1); return c?.Rate ?? 0;", ""),
    ];

    private static readonly Desk Desk = new(
        "record Coupon(double Rate, double Time);"
        + string.Concat(Cases.Select((each, i) =>
            Payoff($"class Note{i}", $"{{ double x = z[0]; {each.Body} }}", Members)))
        + $"class Cases {{ {string.Concat(Cases.Select((_, i) => $"public static Note{i} N{i} => new();"))} }}");

    public static TheoryData<string> Bodies => [.. Cases.Select(each => each.Body)];

    [Theory]
    [MemberData(nameof(Bodies))]
    public void AChosenItemFollowsTheMethodAndKeepsItsGreeks(string body)
    {
        int number = Array.FindIndex(Cases, each => each.Body == body);
        IPayoff payoff = Desk[$"N{number}"];
        Snippet.AssertFollowsItsMethod(payoff);
        IEnumerable<string> greeks = Snippet.Greeks(payoff).Where(greek => greek.Value is not 0.0)
            .Select(greek => FormattableString.Invariant($"{greek.Key}={greek.Value}"));
        Assert.Equal(Cases[number].Greeks, string.Join(' ', greeks));
    }
}
