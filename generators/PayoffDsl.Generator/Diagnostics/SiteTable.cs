using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Text;

namespace PayoffDsl.Generator.Diagnostics;

/// <summary>A place in the user's source.</summary>
internal sealed record Site(string Path, TextSpan Span, LinePositionSpan Lines, string Code)
{
    /// <summary>Names the file but not its folder, so that the output is the same on every machine.</summary>
    public string Description => $"{FileOf(Path)}:{Literals.Number(Lines.Start.Line + 1)}: {Code}";

    public static string FileOf(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    public Location ToLocation(Compilation compilation) =>
        compilation.SyntaxTrees.Where(tree => tree.FilePath == Path).ToList() is [var only] && Span.End <= only.Length
            ? Location.Create(only, Span)
            : Location.Create(Path, Span, Lines);
}

/// <summary>
/// Numbers places in the source. The compiler sees only the numbers, so an edit that just moves code costs no more
/// than putting the new lines into its output.
/// </summary>
internal sealed class SiteTable
{
    /// <summary>The number of the declared type's name.</summary>
    public const int TypeName = 0;

    // As much of the code as fits on one line of a message.
    private const int LongestCode = 80;

    // The user's text reaches generated code only as identifiers and escaped literals, so it cannot hold this.
    private const string Mark = "\u0001";

    private readonly List<Site> sites = [];
    private readonly Dictionary<Location, int> numbers = [];

    public SiteTable(Location typeName) => Add(typeName);

    public EquatableArray<Site> Sites => sites.ToEquatable();

    public static string Placeholder(int site) => Mark + Literals.Number(site) + Mark;

    /// <summary>Replaces each placeholder with a string literal that describes its site.</summary>
    public static string Fill(string text, IReadOnlyList<Site> sites) => Regex.Replace(
        text,
        Mark + "([0-9]+)" + Mark,
        match => Literals.Quote(sites[int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)].Description));

    public int Add(Location location) => numbers.GetOrAdd(location, () =>
    {
        TextSpan span = location.SourceSpan;
        var shown = new TextSpan(span.Start, Math.Min(span.Length, LongestCode));
        string code = location.SourceTree?.GetText().ToString(shown) ?? "";
        code = Regex.Replace(code, @"\s+", " ") + (span.Length > LongestCode ? "..." : "");
        sites.Add(new Site(location.SourceTree?.FilePath ?? "", span, location.GetLineSpan().Span, code));
        return sites.Count - 1;
    });
}
