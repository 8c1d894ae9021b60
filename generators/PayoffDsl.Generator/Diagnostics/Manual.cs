using Microsoft.CodeAnalysis.Diagnostics;

namespace PayoffDsl.Generator.Diagnostics;

/// <summary>Links errors to the manual, which ships in the package.</summary>
internal static class Manual
{
    /// <summary>Where the manual is in the package and in the repository.</summary>
    public const string RelativeFolder = "docs/";

    /// <summary>Where the manual is on this machine, which the package's build file tells the compiler.</summary>
    public static string Folder(AnalyzerConfigOptionsProvider options) =>
        options.GlobalOptions.TryGetValue("build_property.PayoffDslManual", out string? path) && Path.IsPathRooted(path)
            ? new UriBuilder(Uri.UriSchemeFile, "") { Path = path.TrimEnd('/', '\\') + "/" }.Uri.AbsoluteUri
            : RelativeFolder;

    /// <summary>
    /// Returns a rule as it is reported: with its link, and marked like the compiler's own errors so that nothing
    /// suppresses it. A type with an error has no kernel, and would only throw when it is priced.
    /// </summary>
    public static DiagnosticDescriptor Link(DiagnosticDescriptor rule, string folder) => new(
        rule.Id,
        rule.Title,
        rule.MessageFormat,
        rule.Category,
        rule.DefaultSeverity,
        isEnabledByDefault: true,
        helpLinkUri: $"{folder}diagnostics.md#{rule.Id.ToLowerInvariant()}",
        customTags: [WellKnownDiagnosticTags.NotConfigurable, WellKnownDiagnosticTags.Compiler]);
}
