using System.Globalization;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>Writes random payoffs of one or two draws that jump, in places that their parameters move.</summary>
internal sealed class JumpWriter(int seed)
{
    private readonly Random random = new(seed);
    private readonly int dimension = 1 + (seed % 2);

    public static string Name(int seed) => $"Jumps{seed}";

    public string Source() => $$"""
        [Payoff]
        public sealed partial record {{Name(seed)}}(double A, double B)
        {
        public int Dimension => {{dimension}};
        public double Evaluate(ReadOnlySpan<double> z)
        {
        double paid = {{Jumping()}};
        int count = 0;
        for (int i = 0; i < 2; i++)
        {
            if ({{Level()}} > i - 0.5) { count++; paid += {{Amount()}}; }
            if ({{Condition()}}) {{Pick("break;", "continue;", $"return paid * {Amount()};", "count += 2;")}}
            paid += 0.5 * {{Amount()}};
        }
        return {{Pick("paid + count", "paid * (count % 2)", "count > 1 ? paid : 0", "Math.Max(paid, count)")}};
        }
        }

        """;

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Number() => (0.3 + random.NextDouble()).ToString("0.000", CultureInfo.InvariantCulture);

    private string Draw() => $"z[{random.Next(dimension)}]";

    private string Parameter() => Pick("A", "B", "(A - B)", "(A * B)");

    /// <summary>It has a number of its own, so that no two are equal by chance, where a price has a kink.</summary>
    private string Level() => $"({Number()} * " + Pick(
        $"{Draw()} - {Parameter()})",
        $"{Parameter()} * {Draw()} + {Draw()} - 0.2)",
        $"Math.Exp(0.4 * B * {Draw()}) - 2 * A)",
        $"Math.Max({Draw()}, 0.6 * {Draw()} + A) - B)",
        $"({Draw()} * {Draw()} - A) - 0.1)",
        $"Math.Sin({Draw()} + {Parameter()}) + 0.3 * {Draw()})");

    private string Amount() =>
        Pick(Number(), Parameter(), $"Math.Tanh({Draw()} + {Parameter()})", $"Math.Abs({Draw()} - A)");

    private string Condition() => Pick(
        $"{Level()} > 0",
        $"{Level()} <= {Level()} + 0.1",
        $"{Level()} > 0 && {Level()} < 1",
        $"{Level()} > 1 || {Level()} < -1",
        $"Math.Abs({Level()}) < 0.4");

    private string Jumping() => Pick(
        $"Math.{Pick("Floor", "Ceiling", "Round", "Truncate")}(Math.Clamp({Level()}, -2.2, 2.2))",
        $"(int)Math.Clamp({Level()}, -2.2, 2.2) * {Amount()}",
        $"Math.Sign({Level()}) * {Amount()}",
        $"Math.Clamp({Level()}, -2.2, 2.2) % 0.9",
        $"{Condition()} ? {Amount()} : -{Amount()}");
}
