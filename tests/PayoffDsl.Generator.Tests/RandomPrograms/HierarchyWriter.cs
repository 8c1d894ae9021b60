using System.Globalization;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>
/// Writes a random family of types over those of <see cref="SecondAssembly"/>, a payoff's parameters of these types,
/// and calls on them.
/// </summary>
internal sealed class HierarchyWriter(ExpressionWriter write)
{
    private static readonly string[] Rules = ["Plain", "Curved", "Steep", "Anew", "Table"];

    // Each type multiplies the generated code, so a family has only some of them.
    private readonly string[] rules = ["Plain", write.Pick(Rules[1..])];
    private readonly bool hasPair = write.Chance(0.15);

    public ProgramObjects Objects() => new(
        Types(),
        [
            ("IRule", "Pay", hasPair && write.Chance(0.7) ? Pair("Pay") : Rule("Pay", rules)),
            ("Rule", "Main", Rule("Main", [.. rules.Where(rule => rule != "Table")])),
            ("IRule[]", "Legs", $"new IRule[] {{ {Rule("Legs[0]", rules)}, {Rule("Legs[1]", rules)} }}"),
            ("Market.Quote", "Quote", Quote("Quote")),
            ("List<Market.Quote>", "Quotes", $"new[] {{ {Quote("Quotes[0]")}, {Quote("Quotes[1]")} }}.ToList()"),
            ("Market.Curve", "Curve", $"new {write.Pick("Market.Curve", "Risky")}({Number("Curve.Rate")})"),
            ("double", "Notional", Number("Notional")),
            ("double", "Term", Number("Term")),
        ],
        "Market.Trade(Notional)",
        HiddenGreeks: ["Curve", "Term"]);

    /// <summary>
    /// Writes a call or a read that gives a double. A call on an item of a list has Greeks only if a value of the path
    /// goes into it, which the local <c>drawn</c> is.
    /// </summary>
    public string Use(Scope scope)
    {
        string D() => write.Double(scope, 1);
        string Step() => write.Pick([.. scope.Counters, "N", "1"]);
        return write.Pick<Func<string>>(
            () => $"Pay.At({D()})",
            () => $"Main.At({D()})",
            () => $"((IRule)Main).At({D()})",
            () => $"Legs[{Step()} & 1].At({D()} + drawn)",
            () => write.Pick("Main.Size", "Main.Weight", "Notional", "Quote.Level", "Quote.Skew"),
            () => $"Quotes[{write.Index(scope, 0)} & 1].{write.Pick("Level", "Skew")}",
            () => $"Curve.Factor({Step()})",
            () => $"Market.Calendar.Fraction({Step()}, Term)")();
    }

    private string Types()
    {
        string Formula(params string[] members) =>
            $"({write.Pick(members)} * {write.Pick("x", "Math.Sin(x)", "Math.Max(x, 0.1)", "(x > 0.3 ? x : 0.5)")})";
        string Declare(string rule) => rule switch
        {
            "Plain" => "public record Plain(double Size) : Rule(Size);",
            "Curved" => "public record Curved(double Size, double Bend) : Plain(Size) { public override "
                + $"double At(double x) => base.At({Formula("Bend", "Weight")}) + {Formula("Size", "Bend")}; }}",
            "Steep" => "public sealed record Steep(double Size, double Bend) : Plain(Size) { public "
                + $"{write.Pick("override", "new")} double Weight => Bend * base.Weight; }}",
            "Anew" => "public record Anew(double Size, double Bend) : Plain(Size), IRule { "
                + $"{write.Pick("double IRule.", "public new double ")}At(double x) => {Formula("Bend", "Weight")}; }}",
            _ => "public record struct Table(double Size, double Bend) : IRule { public double At(double x) { "
                + $"for (int i = 0; i < 2; i++) {{ if (x > Size) return x * Bend; x += {Formula("Size", "Bend")}; }} "
                + "return x; } }",
        };

        const string Pair = "public record Pair(Rule Long, Rule Short) : IRule "
            + "{ public double At(double x) => Long.At(x) - Short.At(Long.Weight * x); }";
        return $$"""
            public interface IRule { double At(double x); }
            public abstract record Rule(double Size) : Market.Leg(Size), IRule
            {
                public virtual double Weight => {{write.Pick("Size", "0.5", "Math.Cos(Size)")}};
                public override double At(double x) => {{Formula("Size", "Weight")}};
            }
            public sealed record Risky(double Rate) : Market.Curve(Rate)
                { public override double Factor(int step) => 0.9 * base.Factor(step); }
            {{string.Join('\n', rules.Select(Declare))}}
            {{(hasPair ? Pair : "")}}
            """;
    }

    private string Pair(string name)
    {
        string[] classes = [.. rules.Where(rule => rule != "Table")];
        return $"new Pair({Rule(name + ".Long", classes)}, {Rule(name + ".Short", classes)})";
    }

    private string Rule(string name, string[] among) => write.Pick(among) is not "Plain" and var type
        ? $"new {type}({Number(name + ".Size")}, {Number(name + ".Bend")})"
        : $"new Plain({Number(name + ".Size")})";

    private string Quote(string name) => $"new Market.Quote({Number(name + ".Level")}, {Number(name + ".Skew")})";

    private string Number(string greek) => string.Create(
        CultureInfo.InvariantCulture, $"number(\"{greek}\", {write.Pick(-0.83, -0.37, 0.21, 0.64, 1.19)})");
}
