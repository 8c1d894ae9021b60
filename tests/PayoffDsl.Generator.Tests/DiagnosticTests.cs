using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using PayoffDsl.CodeFixes;

namespace PayoffDsl.Generator.Tests;

public class DiagnosticTests
{
    private const string Members = """
        double total; static double shared = 1; static double Setting { get; set; }
        double[] W = [1]; Random random = new(); List<double> list = [];
        Func<double, double> curve = Math.Exp; Dictionary<int, double> table = []; object gate = new();
        static double Odd(double x) => x > 0 ? Even(x - 1) : 0; static double Even(double x) => Odd(x);
        static void Scale(Span<double> items) { items[0] *= 2; } double Count() => ++total;
        public record struct State(double Spot); class Box { public double Value; }
        struct Tally { public double Sum; public void Add(double x) => Sum += x; }
        readonly double[] blank = new double[1]; public double Shown;
        """;

    [Theory]
    [InlineData("return Odd(z[0]);", "PAY006", "Odd(x)")]
    [InlineData("double Self(double x) => x > 0 ? Self(x - 1) : x; return Self(z[0]);", "PAY006", "Self(x - 1)")]
    [InlineData("return W.Distinct().Sum();", "PAY007", "W.Distinct()")]
    [InlineData("return W.AsParallel().Sum();", "PAY007", "W.AsParallel().Sum()")]
    [InlineData("double s = z[0]; return W.Select(w => s *= w).Last();", "PAY007", "w => s *= w")]
    [InlineData("double[] s = [1]; return W.Select(w => s[0] += w).Skip(1).Sum();", "PAY007", "w => s[0] += w")]
    [InlineData(
        "double[] a = z.ToArray(); foreach (var (x, y) in a.Zip(W).SkipLast(1)) a[1] = x * y; return a[1];",
        "PAY007",
        "a.Zip(W).SkipLast(1)")]
    [InlineData(
        "double s = z[0]; return W.Select((w, i) => w * s).TakeLast(2).Sum(w => s += w);",
        "PAY007",
        "W.Select((w, i) => w * s).TakeLast(2)")]
    [InlineData("return W.OrderBy(w => (w, 1)).First();", "PAY007", "w => (w, 1)")]
    [InlineData(
        "return W.Where(w => w > 0).Zip(W.Where(w => w < 9)).Count();",
        "PAY007",
        "W.Where(w => w > 0).Zip(W.Where(w => w < 9))")]
    [InlineData("var all = from w in W select w; return all.Equals(all) ? 1 : 0;", "PAY005", "all.Equals(all)")]
    [InlineData("return table.Values.Sum();", "PAY005", "table.Values")]
    [InlineData("blank[0] += z[0]; return 0;", "PAY008", "blank")]
    [InlineData("Shown = z[0]; return Shown;", "PAY008", "Shown")]
    [InlineData("total += z[0]; return total;", "PAY008", "total")]
    [InlineData("return Count() + Count();", "PAY008", "total")]
    [InlineData("return shared * z[0];", "PAY008", "shared")]
    [InlineData("return Setting * z[0];", "PAY008", "Setting")]
    [InlineData("shared = z[0]; return 0;", "PAY008", "shared")]
    [InlineData("W[0] = z[0]; return 0;", "PAY008", "W[0]")]
    [InlineData("Scale(z[0] > 0 ? W : new double[1]); return 0;", "PAY008", "items[0]")]
    [InlineData("Array.Sort(W); return W[0];", "PAY008", "Array.Sort(W)")]
    [InlineData("table[0] = z[0]; return 0;", "PAY008", "table[0]")]
    [InlineData("list.Add(z[0]); return 0;", "PAY008", "list.Add(z[0])")]
    [InlineData("return random.NextDouble();", "PAY009", "random.NextDouble()")]
    [InlineData("return Random.Shared.NextDouble();", "PAY009", "Random.Shared.NextDouble()")]
    [InlineData(
        "var source = new Random(1); return source.NextDouble() + source.NextDouble();", "PAY009", "new Random(1)")]
    [InlineData(
        "return MathNet.Numerics.Distributions.Normal.Sample(0, 1);",
        "PAY009",
        "MathNet.Numerics.Distributions.Normal.Sample(0, 1)")]
    [InlineData("return DateTime.Now.Year;", "PAY009", "DateTime.Now")]
    [InlineData("return Environment.TickCount64;", "PAY009", "Environment.TickCount64")]
    [InlineData("Console.WriteLine($\"{z[0]}\"); return 0;", "PAY010", "Console.WriteLine($\"{z[0]}\")")]
    [InlineData("return double.Parse(File.ReadAllText(\"rate\"));", "PAY010", "File.ReadAllText(\"rate\")")]
    [InlineData("return curve(curve(z[0]));", "PAY011", "curve(z[0])")]
    [InlineData(
        "return MathNet.Numerics.SpecialFunctions.Gamma(z[0] > 0 ? 1 : 2);",
        "PAY011",
        "MathNet.Numerics.SpecialFunctions.Gamma(z[0] > 0 ? 1 : 2)")]
    [InlineData(
        "return PayoffDsl.Samples.Suite.Asian.Evaluate(z);", "PAY011", "PayoffDsl.Samples.Suite.Asian.Evaluate(z)")]
    [InlineData("return Math.Round(z[0], W.Length);", "PAY011", "Math.Round(z[0], W.Length)")]
    [InlineData("return DayOfWeek.Monday.ToString() == \"Monday\" ? 1 : 0;", "PAY005", "DayOfWeek.Monday.ToString()")]
    [InlineData("System.Drawing.Point at = default; at.X = 1; return 0;", "PAY005", "at.X")]
    [InlineData("float x = (float)z[0]; x *= x; return x;", "PAY012", "(float)z[0]")]
    [InlineData("return (new double[z[0] > 0 ? 1 : 2])[0];", "PAY014", "new double[z[0] > 0 ? 1 : 2]")]
    [InlineData(
        "Func<double> f = () => 1; foreach (double x in z) { var g = f; f = () => x * g(); } return f();",
        "PAY005",
        "() => x * g()")]
    [InlineData("try { return z[0]; } catch { return 0; }", "PAY005", "try")]
    [InlineData("lock (gate) { return z[0]; }", "PAY005", "lock")]
    [InlineData("goto end; end: return z[0];", "PAY005", "goto end;")]
    [InlineData("var items = new HashSet<double>(); items.Add(z[0]); return 0;", "PAY005", "new HashSet<double>()")]
    [InlineData("return new State(z[0]) == new State(1) ? 1 : 0;", "PAY005", "new State(z[0]) == new State(1)")]
    [InlineData("Box[] boxes = [new(), new()]; boxes[0].Value = z[0]; return 0;", "PAY005", "[new(), new()]")]
    [InlineData(
        "Box box = new(); foreach (double x in z) { box.Value += x; box = new(); } return box.Value;",
        "PAY005",
        "new()")]
    [InlineData(
        "static ref Tally Same(ref Tally t) => ref t; Tally t = new(); Same(ref t).Add(z[0]); return t.Sum;",
        "PAY008",
        "Sum")]
    [InlineData("Index last = ^1; return z[last];", "PAY005", "^1")]
    public void EachMistakeGetsOneErrorAtItsPlaceAndNoCascade(string body, string id, string marked)
    {
        var build = new Build(Snippet.Payoff(body, Members));
        Diagnostic error = Assert.Single(build.Reported);
        Assert.Equal((id, marked), (error.Id, Build.Marked(error)));
        Assert.Empty(Build.Faults(build.Output.GetDiagnostics()));
    }

    [Theory]
    [InlineData("x + T.One", "T.One", "INumberBase.One")]
    [InlineData("T.Max(x, x * x)", "T.Max(x, x * x)", "INumber.Max")]
    [InlineData("x * T.CreateChecked(2)", "T.CreateChecked(2)", "INumberBase.CreateChecked")]
    [InlineData("x.CompareTo(-x) > 0 ? x : -x", "x.CompareTo(-x)", "IComparable.CompareTo")]
    [InlineData("TRule.Applies() ? x : -x", "TRule.Applies()", "IRule.Applies")]
    public void GenericMathIsNamedAsTheCause(string value, string marked, string member)
    {
        var build = new Build(Snippet.Payoff("return Pay<double, Always>(z[0]);", $$"""
            public interface IRule { static abstract bool Applies(); }
            public struct Always : IRule { public static bool Applies() => true; }
            static T Pay<T, TRule>(T x) where T : System.Numerics.INumber<T> where TRule : IRule => {{value}};
            """));
        Diagnostic error = Assert.Single(build.Reported);
        Assert.Equal(("PAY005", marked), (error.Id, Build.Marked(error)));
        Assert.Equal(
            $"A payoff cannot use '{member}' through a type parameter, as generic math does. "
                + "Write the helper for the type itself: for double, with literals and the functions of Math.",
            Build.Message(error));
        Assert.Empty(Build.Faults(build.Output.GetDiagnostics()));
    }

    [Theory]
    [InlineData("return z[0] ^ 1.5;", "z[0] ^ 1.5")]
    [InlineData("return (z[0] > 0) * z[1] + 1;", "(z[0] > 0) * z[1]")]
    [InlineData("return !z[0];", "!z[0]")]
    [InlineData("double x = z[0]; x ^= 2; return x;", "x ^= 2")]
    [InlineData("bool hit = z[0] > 0; hit++; return hit ? 1 : 0;", "hit++")]
    public void AnExtensionOperatorIsNotTakenForTheBuiltInOne(string body, string marked)
    {
        var build = new Build(Snippet.Payoff(body), """
            static class Operators
            {
                extension(double)
                {
                    public static double operator ^(double x, double power) => Math.Pow(x, power);
                    public static double operator !(double chance) => 1 - chance;
                }

                extension(bool)
                {
                    public static double operator *(bool holds, double amount) => holds ? amount : 0;
                    public static bool operator ++(bool holds) => true;
                }
            }
            """);
        Diagnostic error = Assert.Single(build.Reported);
        Assert.Equal(("PAY005", marked), (error.Id, Build.Marked(error)));
        Assert.Contains("extension block", Build.Message(error));
    }

    [Fact]
    public void OneBuildReportsEveryMistake()
    {
        var build = new Build(Snippet.Payoff(
            "if (W.Distinct().Any()) { Console.Beep(); } shared = 1; W[0] = (float)z[0]; return Odd(curve(z[1]));",
            Members));
        Assert.Equal(
            ["PAY007", "PAY010", "PAY008", "PAY006", "PAY008", "PAY012", "PAY011"],
            build.Reported.Select(error => error.Id));
    }

    [Fact]
    public void AMistakeInAHelperIsReportedInItsOwnFile()
    {
        var build = new Build(
            Snippet.Payoff("return Noise.Add(z[0]);"),
            "static class Noise\n{\n    public static double Add(double x) => x + Random.Shared.Next();\n}");
        Assert.Equal("/desk/File1.cs: (2,46)-(2,66)", Assert.Single(build.Reported).Location.GetLineSpan().ToString());
    }

    [Fact]
    public void CodeThatDoesNotCompileAddsNoErrorOfOurs()
    {
        var build = new Build(Snippet.Payoff("return Missing(z[0]) * W.Sum();", Members));
        Assert.Empty(build.Reported);
        Assert.Equal("CS0103", Assert.Single(Build.Faults(build.Output.GetDiagnostics())).Id);
    }

    [Theory]
    [InlineData("[Payoff] public readonly record struct P", "[Payoff] public readonly partial record struct P", "")]
    [InlineData("[Payoff]\nclass P", "[Payoff]\npartial class P", "")]
    [InlineData(
        "static class Book { [Payoff] partial class P", "static partial class Book { [Payoff] partial class P", "}")]
    public async Task TheCodeFixAddsPartial(string before, string after, string closing)
    {
        string Source(string header) => $$"""
            using PayoffDsl;
            {{header}} { public int Dimension => 1; public double Evaluate(ReadOnlySpan<double> z) => z[0]; }{{closing}}
            """;
        using var workspace = new AdhocWorkspace();
        Document document =
            workspace.AddProject("Desk", LanguageNames.CSharp).AddDocument("Payoffs.cs", Source(before));
        var fix = new AddPartialCodeFix();
        Diagnostic error = Assert.Single(new Build(Source(before)).Reported);
        Assert.Contains(error.Id, fix.FixableDiagnosticIds);

        var actions = new List<CodeAction>();
        await fix.RegisterCodeFixesAsync(
            new CodeFixContext(document, error, (action, _) => actions.Add(action), default));
        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        Assert.Equal(Source(after), (await change.ChangedSolution.GetDocument(document.Id).GetTextAsync()).ToString());
        new Build(Source(after)).Emit();
    }
}
