using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Binding.Declarations;

/// <summary>Reads the settings of the user's project that bear on generated code.</summary>
internal static class HostProject
{
    private const LanguageVersion LanguageOfKernels = LanguageVersion.CSharp12;

    public static bool HasLanguageOfKernels(INamedTypeSymbol type) => LanguageOf(type) >= LanguageOfKernels;

    public static Problem LanguageTooOld(INamedTypeSymbol type) => new(
        Rules.ProjectSetting,
        SiteTable.TypeName,
        $"C# {LanguageOfKernels.ToDisplayString()}, and the project has {LanguageOf(type).ToDisplayString()}",
        "Raise <LangVersion> in the project file, or remove it");

    /// <summary>Returns the error for a project that sees this library only through an alias, or null.</summary>
    public static Problem? HiddenLibrary(IAssemblySymbol library, CodeNames names) =>
        names.AliasOf(library) is { } alias
            ? new(
                Rules.ProjectSetting,
                SiteTable.TypeName,
                "PayoffDsl in the global namespace",
                $"Give its reference Aliases=\"global,{alias}\"")
            : null;

    /// <summary>Call it once the type is bound, when all that its generated code names is known.</summary>
    public static HostNeeds Needs(INamedTypeSymbol type, SourceReader source)
    {
        // The generated part forwards to these.
        string[] forwarded = ["Evaluate", "Dimension", "Dates", "ExtraNormals", "Simulate", "Assets"];
        type.Lineage().SelectMany(ancestor => forwarded.SelectMany(name => ancestor.GetMembers(name)))
            .ToList().ForEach(source.Names.Note);
        CompilationOptions options = source.Compilation.Options;
        bool isOptimized = options.OptimizationLevel == OptimizationLevel.Release;
        return new(source.Names.Aliases, source.Names.Warnings, options.CheckOverflow, isOptimized);
    }

    private static LanguageVersion LanguageOf(INamedTypeSymbol type) =>
        ((CSharpParseOptions)type.Locations[0].SourceTree!.Options).LanguageVersion;
}
