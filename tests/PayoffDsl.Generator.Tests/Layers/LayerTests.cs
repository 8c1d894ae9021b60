using System.Text.RegularExpressions;

namespace PayoffDsl.Generator.Tests;

/// <summary>Holds the code to the graphs that docs/architecture.md draws.</summary>
public partial class LayerTests
{
    [Theory]
    [InlineData("src/PayoffDsl", "MonteCarlo")]
    [InlineData("generators/PayoffDsl.Generator", "Driver")]
    public void EveryFolderUsesOnlyWhatIsDrawnBelowIt(string project, string top)
    {
        string root = Path.Combine(Repository.Root, project), obj = Path.Combine(root, "obj");
        IEnumerable<(string, string)> files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(obj, StringComparison.Ordinal))
            .Select(path => (Path.GetRelativePath(root, path), File.ReadAllText(path)));
        var graph = new FolderGraph(top, files, Usings($"{project}/{Path.GetFileName(project)}.csproj"));
        string drawing = Drawing().Matches(Repository.Read("docs/architecture.md"))
            .Single(match => match.Value.Contains($"{top} -->", StringComparison.Ordinal)).Value;

        List<string> faults = Faults(graph, drawing);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.NotEmpty(graph.InternalTypes);
        Assert.All(graph.InternalTypes, type => Assert.Equal(
            Path.GetFileName(project) + (type.Folder == top ? "" : "." + type.Folder), type.Namespace));
    }

    [Theory]
    [InlineData("", "High --> Low", null)]
    [InlineData("High.Roof Back;", "High --> Low", "Low --> High is not allowed: Low/Floor.cs uses Roof")]
    [InlineData("int Back => 1.Raised();", "High --> Low", "Low --> High is not allowed: Low/Floor.cs uses Raised")]
    [InlineData("High.Roof Back;", "High --> Low\nLow --> High", "High is drawn in a cycle")]
    [InlineData("", "High --> Low & Side", "High --> Side is drawn, but nothing uses it")]
    public void ABadArrowIsFound(string member, string drawing, string? fault)
    {
        (string, string)[] files =
        [
            ("High/Roof.cs", "namespace High; class Roof { Low.Floor Under; }"),
            ("High/Lift.cs", "static class Lift { public static int Raised(this int x) => x; }"),
            ("Low/Floor.cs", $"namespace Low; class Floor {{ {member} }}"),
        ];
        Assert.Equal(fault, Faults(new FolderGraph("Top", files, ""), drawing).FirstOrDefault());
    }

    private static List<string> Faults(FolderGraph graph, string drawing)
    {
        ILookup<string, string> drawn = Arrows().Matches(drawing)
            .SelectMany(line => line.Groups[2].Value.Split(" & ").Select(to => (From: line.Groups[1].Value, To: to)))
            .ToLookup(arrow => arrow.From, arrow => arrow.To);
        HashSet<string> Below(string folder)
        {
            HashSet<string> below = [];
            void Visit(string from) => drawn[from].Where(below.Add).ToList().ForEach(Visit);
            Visit(folder);
            return below;
        }

        return
        [
            .. drawn.Where(from => Below(from.Key).Contains(from.Key))
                .Select(from => $"{from.Key} is drawn in a cycle"),
            .. graph.Arrows.Where(arrow => !Below(arrow.Key.From).Contains(arrow.Key.To))
                .Select(arrow => $"{arrow.Key.From} --> {arrow.Key.To} is not allowed: {arrow.Value}"),
            .. drawn.SelectMany(from => from.Where(to => !graph.Arrows.ContainsKey((from.Key, to)))
                .Select(to => $"{from.Key} --> {to} is drawn, but nothing uses it")),
        ];
    }

    private static string Usings(string project) =>
        "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading;"
        + string.Concat(System.Xml.Linq.XDocument.Parse(Repository.Read(project)).Descendants("Using").Select(item =>
            $"global using {(item.Attribute("Alias") is { } alias ? alias.Value + " = " : "")}"
            + $"{(item.Attribute("Static") is null ? "" : "static ")}{item.Attribute("Include").Value};"));

    [GeneratedRegex("```mermaid.*?```", RegexOptions.Singleline)]
    private static partial Regex Drawing();

    [GeneratedRegex(@"([\w.]+) --> ([\w.& ]+)")]
    private static partial Regex Arrows();
}
