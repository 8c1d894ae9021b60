using System.Globalization;
using System.Text.RegularExpressions;

namespace PayoffDsl;

/// <summary>A place in the source of a payoff, a contract or a model.</summary>
/// <param name="File">The name of the file, without its folder.</param>
/// <param name="Line">The line, counted from 1.</param>
/// <param name="Code">The expression there, cut short if it is long.</param>
public sealed record SourcePlace(string File, int Line, string Code)
{
    /// <summary>Returns the place as <c>file:line: code</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{File}:{Line}: {Code}");

    /// <summary>Reads a site of generated code, which has the same form.</summary>
    internal static SourcePlace? Parse(string site) => Regex.Split(site, ":([0-9]+): ") is [var file, var line, ..]
        ? new(file, int.Parse(line, CultureInfo.InvariantCulture), site[(file.Length + line.Length + 3)..])
        : null;
}
