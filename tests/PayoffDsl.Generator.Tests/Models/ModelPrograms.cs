namespace PayoffDsl.Generator.Tests.Models;

/// <summary>
/// Models of one asset, which take two normals for each date, and contracts that read all of a scenario. Each has a
/// short form, and a long one that hardware without AVX-512 runs in parts.
/// </summary>
internal static class ModelPrograms
{
    private const string Walk = """
        double spot = Spot;
        s.SetInitialSpot(0, Spot);
        for (int d = 0; d < dates.Length; d++)
        {
            spot += Vol * z[2 * d];
            s.SetSpot(d, 0, spot);
            s.SetVariance(d, 0, Vol * Vol * dates[d]);
        }

        """;

    private const string FlatCurve = """
        for (int d = 0; d < dates.Length; d++) s.SetDiscount(d, Math.Exp(-Rate * dates[d]));

        """;

    /// <summary>The bodies of models whose discounts are the same on every path.</summary>
    public static Dictionary<string, string> SharedDiscounts { get; } = new()
    {
        ["Flat"] = Walk + FlatCurve,
        ["InThePathsLoop"] = """
            double spot = Spot, discount = 1;
            s.SetInitialSpot(0, Spot);
            for (int d = 0; d < dates.Length; d++)
            {
                discount /= 1 + Rate * dates[d];
                s.SetDiscount(d, discount);
                s.SetVariance(d, 0, spot * spot * Vol);
                spot += Vol * z[2 * d] * discount;
                s.SetSpot(d, 0, spot);
            }
            """,
        ["ProductUsedLater"] = Walk + """
            double discount = 1;
            for (int d = 0; d < dates.Length; d++)
            {
                discount /= 1 + Rate;
                s.SetDiscount(d, discount);
            }
            s.SetSpot(1, 0, spot * discount);
            """,
        ["SharedExitsAndItsCounter"] = Walk + """
            int last = 0;
            for (; last < dates.Length; last++)
            {
                s.SetDiscount(last, 1 - Rate);
                if (last == 0) continue;
                if (dates[last] > 0.8) break;
                s.SetDiscount(last, 1 - 2 * Rate);
            }
            for (int d = last + 1; d < dates.Length; d++) s.SetDiscount(d, Rate * last);
            s.SetSpot(last, 0, spot + z[last]);
            """,
        ["FromAnArray"] = Walk + """
            Span<double> curve = stackalloc double[dates.Length];
            for (int d = 0; d < dates.Length; d++) curve[d] = (d == 0 ? 1 : curve[d - 1]) / (1 + Rate);
            for (int d = 0; d < dates.Length; d++) s.SetDiscount(d, curve[d]);
            s.SetSpot(0, 0, spot * curve[z[1] > 0 ? 1 : 2]);
            """,
        ["BeforeAReturn"] = Walk + FlatCurve + """
            if (z[1] > 0) return;
            s.SetVariance(0, 0, Rate);
            """,
    };

    /// <summary>The bodies of models whose discounts depend on the path, if only through which store runs.</summary>
    public static Dictionary<string, string> VaryingDiscounts { get; } = new()
    {
        ["ShortRate"] = Walk + """
            double rate = Rate, integral = 0;
            for (int d = 0; d < dates.Length; d++)
            {
                rate += 0.1 * Vol * z[2 * d + 1];
                integral += rate;
                s.SetDiscount(d, Math.Exp(-integral));
            }
            """,
        ["VaryingOnOneDate"] = Walk + """
            for (int d = 0; d < dates.Length; d++)
            {
                if (d == 1) s.SetDiscount(d, 1 - Rate * z[3]);
                else s.SetDiscount(d, 1 - Rate);
            }
            """,
        ["VaryingOnOneBranch"] = Walk + """
            for (int d = 0; d < dates.Length; d++)
            {
                if (z[2 * d + 1] > 0) s.SetDiscount(d, 1 - Rate * z[0]);
                else s.SetDiscount(d, 1 - Rate);
            }
            """,
        ["OverwrittenOnSomePaths"] = Walk + FlatCurve + "if (z[1] > 0) s.SetDiscount(2, Rate);",
        ["OverwrittenAtAVaryingDate"] = Walk + FlatCurve + "s.SetDiscount(z[1] > 0 ? 1 : 2, Rate);",
        ["AfterAReturn"] = Walk + FlatCurve + "if (z[1] > 0) return; s.SetDiscount(2, Rate);",
        ["UntilABreak"] = Walk + FlatCurve + """
            for (int d = 0; d < dates.Length; d++)
            {
                s.SetDiscount(d, Rate);
                if (z[2 * d + 1] > 0) break;
            }
            """,
        ["UntilAReturnFromAnInnerLoop"] = Walk + FlatCurve + """
            for (int d = 0; d < dates.Length; d++)
            {
                for (int k = 0; k < 2; k++) s.SetDiscount(d, Rate * (k + 1));
                for (int k = 0; k < 2; k++) if (z[2 * d + k] > 0.5) return;
            }
            """,
        ["UnlessAContinue"] = Walk + FlatCurve + """
            for (int d = 0; d < dates.Length; d++)
            {
                if (z[2 * d + 1] > 0) continue;
                s.SetDiscount(d, Rate);
            }
            """,
        ["ToAVaryingEnd"] = Walk + FlatCurve + "for (int d = 0; d < (z[1] > 0 ? 1 : 3); d++) s.SetDiscount(d, Rate);",
        ["FromAVaryingCount"] = Walk + FlatCurve + """
            int count = 0;
            while (count < 5 && z[count] < 0) count++;
            s.SetDiscount(2, Rate * count);
            """,
        ["FromAnArraySetOnSomePaths"] = Walk + """
            Span<double> curve = stackalloc double[dates.Length];
            for (int d = 0; d < dates.Length; d++) if (z[2 * d + 1] > 0) curve[d] = Rate;
            for (int d = 0; d < dates.Length; d++) s.SetDiscount(d, 1 - curve[d]);
            """,
    };

    public static IEnumerable<string> Names => SharedDiscounts.Keys.Concat(VaryingDiscounts.Keys);

    /// <summary>The contracts <c>Coupons</c> and <c>CouponsLong</c>.</summary>
    public static string Contracts => Contract("Coupons", "") + Contract("CouponsLong", $$"""
        if (Strike < 0) { {{Snippet.Filler("Strike", "s.Spot(0)")}} return filler; }
        """);

    public static string Model(string name) => Model(name, Body(name));

    public static string LongModel(string name) => Model(name + "Long", $$"""
        {{Body(name)}}
        if (Vol < 0) { {{Snippet.Filler("Vol", "z[0]")}} s.SetSpot(0, 0, filler); }
        """);

    private static string Body(string name) => SharedDiscounts.GetValueOrDefault(name) ?? VaryingDiscounts[name];

    private static string Model(string name, string body) => $$"""
        [PayoffDsl.Model]
        public sealed partial record {{name}}(double Spot, double Rate, double Vol)
        {
            public int Assets => 1;
            public int Dimension(ReadOnlySpan<double> dates) => 2 * dates.Length;
            public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, PayoffDsl.ScenarioWriter s)
            {
        {{body}}
            }
        }

        """;

    private static string Contract(string name, string preamble) => $$"""
        [PayoffDsl.Payoff]
        public sealed partial record {{name}}(double Strike, double Expiry)
        {
            public double[] Dates => [0.25 * Expiry, 0.5 * Expiry, Expiry, 2 * Expiry];
            public int ExtraNormals => 1;
            public double Evaluate(PayoffDsl.Scenario s)
            {
                {{preamble}}
                double sum = s.Normal(0) * s.InitialSpot();
                for (int d = 0; d < 4; d++) sum += s.Discount(d) * (s.Spot(d) - Strike * Strike + s.Variance(d));
                return sum;
            }
        }

        """;
}
