using static PayoffDsl.Generator.Tests.Desk;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>
/// A virtual call into which no value of the path goes works on any type, and has Greeks for those of the project. They
/// are worked by hand, at z = 0.5. A question mark is a refusal.
/// </summary>
public class SharedCallTests
{
    private const string Library = """
        namespace Lib;
        public interface ICurve { double At(double time); }
        public class Market { public double Rate = 2; }
        public record Far(Market Market) : ICurve { public double At(double time) => Market.Rate * time; }
        """;

    private const string Types = """
        using Lib;
        record Near(Market Market) : ICurve { public double At(double time) => Market.Rate * time; }
        record Scaled(ICurve Inner, double By) : ICurve { public double At(double time) => By * Inner.At(time); }
        record Guarded(double Rate) : ICurve { public double At(double time) { try { return Rate; } finally { } } }
        interface ILevel { double At(double time); }
        class Cached : ILevel { double? known; public double At(double time) => known ??= 2 * time; }

        """;

    private static readonly (string Create, string Greeks)[] Cases =
    [
        ("new Note(new Near(new()), 3, M)", "Curve.Market.Rate=1.5 Time=1 Market.Rate=1"),
        ("new Note(new Near(M), 3, M)", "Curve.Market.Rate=2.5 Time=1"),
        ("new Note(new Scaled(new Near(M), 5), 3, M)", "Curve.Inner.Market.Rate=8.5 Curve.By=3 Time=5"),
        ("new Note(new Far(new()), 3, M)", "Time=? Market.Rate=1 Curve=?"),
        ("new Note(new Far(M), 3, M)", "Time=? Market.Rate=? Curve=?"),
        ("new Note(new Scaled(new Far(new()), 5), 3, M)", "Curve.By=3 Time=? Market.Rate=1 Curve.Inner=?"),
        ("new Note(new Guarded(1), 3, M)", "Curve.Rate=? Time=? Market.Rate=1"),
        ("new Note(new Scaled(new Scaled(new Scaled(new Near(new()), 1), 1), 1), 3, M)",
            "Curve.Inner.Inner.By=3 Curve.Inner.By=3 Curve.By=3 Time=? Market.Rate=1 Curve.Inner.Inner.Inner=?"),
        ("new Remembering(new Cached(), 3)", "Time=? Level=?"),
    ];

    private static readonly Desk Desk = new(
        Types
        + Payoff("record Note(ICurve Curve, double Time, Market Market)", "Curve.At(Time) * z[0] + Market.Rate")
        + Payoff("record Remembering(ILevel Level, double Time)", "Level.At(Time) * z[0]")
        + "class Cases { static readonly Market M = new();"
        + string.Concat(Cases.Select((each, i) => $"public static IPayoff Case{i} => {each.Create};")) + "}",
        Library);

    public static TheoryData<string> Creations => [.. Cases.Select(each => each.Create)];

    [Theory]
    [MemberData(nameof(Creations))]
    public void OnlyCodeThatWasNotInlinedRefusesGreeks(string create)
    {
        int number = Array.FindIndex(Cases, each => each.Create == create);
        IPayoff payoff = Desk[$"Case{number}"];
        Snippet.AssertFollowsItsMethod(payoff);
        IEnumerable<string> greeks = Snippet.Greeks(payoff)
            .Select(greek => FormattableString.Invariant($"{greek.Key}={(greek.Value is string ? "?" : greek.Value)}"));
        Assert.Equal(Cases[number].Greeks.Split(' ').Order(), greeks.Order());
    }
}
