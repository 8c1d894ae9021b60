using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace PayoffDsl.Generator.Tests;

/// <summary>
/// Runs every C# block in the manual. One that names an error after <c>csharp</c> must give just that error.
/// </summary>
public partial class DocumentationTests
{
    private static readonly string[] Readmes = ["README.md", "src/PayoffDsl/README.md", "src/PayoffDsl.Cli/README.md"];

    private static readonly Dictionary<string, (string Error, string Code)> Blocks = Directory
        .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
        .Concat(Readmes.Select(page => Path.Combine(Repository.Root, page)))
        .SelectMany(path => CodeBlock().Matches(File.ReadAllText(path))
            .Select((match, i) => (Name: $"{Path.GetRelativePath(Repository.Root, path)} {i + 1}", Match: match)))
        .ToDictionary(block => block.Name, block => (block.Match.Groups[1].Value, block.Match.Groups[2].Value));

    public static TheoryData<string> Names => [.. Blocks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EachExampleDoesWhatItsPageSays(string name)
    {
        var (error, code) = Blocks[name];
        if (error.Length > 0)
        {
            var refused = new Build("using PayoffDsl;\n" + code);
            Assert.Equal(error, Assert.Single(refused.Reported).Id);
            Assert.Empty(Build.Faults(refused.Output.GetDiagnostics()));
            return;
        }

        if (name.Contains("PayoffDsl.Cli", StringComparison.Ordinal))
        {
            // A file for the tool has no statements.
            new Build(code).Emit();
            return;
        }

        Run(code);
    }

    [Theory]
    [InlineData("LiveTrade")]
    [InlineData("CallableNote")]
    public void ASampleRuns(string name) => Run(Repository.Read($"samples/{name}/Program.cs"));

    [Fact]
    public void EveryErrorHasARowAndThoseThatCodeCanShowHaveAnExample()
    {
        string page = Repository.Read("docs/diagnostics.md");
        string rules = Repository.Read("generators/PayoffDsl.Generator/Diagnostics/Rules.cs");
        string[] ids = [.. ErrorId().Matches(rules).Select(match => match.Value)];
        Assert.NotEmpty(ids);
        Assert.All(ids, id => Assert.Contains($"| {id} |", page));
        Assert.All(ids, id => Assert.Contains($"\n### {id}\n", page));
        Assert.All(
            ids.Except(["PAY017", "PAY018", "PAY019"]),
            id => Assert.Contains(id, Blocks.Values.Select(block => block.Error)));
    }

    private static void Run(string code)
    {
        MethodInfo main = new Build(Build.Compile([code], OutputKind.ConsoleApplication)).Load().EntryPoint;
        object status = main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        Assert.True(status is null or 0);
    }

    [GeneratedRegex(@"^```csharp ?(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"PAY\d+")]
    private static partial Regex ErrorId();
}
