using System.Globalization;
using Microsoft.CodeAnalysis;

namespace PayoffDsl.Generator.Tests.Language;

public class DeclarationTests
{
    public static TheoryData<string> ShapeNames => [.. Declarations.Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void EachShapeCompilesCleanlyAndFollowsItsMethod(string name)
    {
        var (create, files) = Declarations.Shapes[name];
        string subject = $"global using PayoffDsl; static class Subject {{ public static IPayoff Value => {create}; }}";
        Snippet.AssertFollowsItsMethod(new Build([subject, .. files]).Subject<IPayoff>());
    }

    [Fact]
    public void APublicPayoffBringsNoWarningToAProjectThatRequiresDocs()
    {
        var build = new Build(Repository.Sample("TargetRedemptionNote"));
        Assert.Contains("ValueAndGradient", build.Generated);
        Assert.DoesNotContain(
            build.Output.GetDiagnostics(), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void TheCultureOfTheBuildDoesNotChangeItsOutput(string name)
    {
        string source = Snippet.Payoff("""
            double Index = -0.5;
            for (int i = 2; i > -1; i -= 2) Index += -1.25e-7 * z[i] + (double)-2.5m;
            return Index;
            """);
        string expected = new Build(source).Generated;

        // Set by hand as well, since a machine may have no culture data.
        var culture = (CultureInfo)CultureInfo.GetCultureInfo(name, predefinedOnly: false).Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = culture;
        Assert.Equal(expected, new Build(source).Generated);
    }

    [Fact]
    public void EveryPrefixOfAPayoffBeingTypedGivesNoFaultAndNoBrokenCode()
    {
        string source = Repository.Sample("AutocallableNote");
        for (int length = source.IndexOf("[Payoff]", StringComparison.Ordinal); length < source.Length; length += 13)
        {
            string withAGap = source[..length] + source[Math.Min(source.Length, length + 9)..];
            foreach (string typed in new[] { source[..length], withAGap })
            {
                var build = new Build(typed);
                bool isQuiet = build.Reported is [] or [{ Id: "PAY001" or "PAY003" }];
                Assert.True(isQuiet, $"{string.Join('\n', build.Reported)}\n{typed}");
                Assert.Null(build.Driver.GetRunResult().Results[0].Exception);
                Assert.All(build.Driver.GetRunResult().GeneratedTrees, tree => Assert.Empty(tree.GetDiagnostics()));
            }
        }
    }

    [Fact]
    public void TextInASourceLineStaysText()
    {
        IPayoff payoff = Snippet.Compile("""
            if (z[0] /* "); } \ {0} */ > 5) throw new ArgumentException("a \"quoted\" {1}\n\u0001");
            return z[0];
            """);
        var thrown = Assert.Throws<ArgumentException>(() => payoff.EvaluateBatch([6, 0, 0], new double[1]));
        Assert.Equal("a \"quoted\" {1}\n\u0001", thrown.Message);
    }
}
