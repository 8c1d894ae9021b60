using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace PayoffDsl.Generator;

/// <summary>Reports a type that was not compiled because it uses code that another generator writes.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnresolvedCodeAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        ImmutableArray.Create(Manual.Link(Rules.Unresolved, Manual.RelativeFolder));

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(Inspect, SymbolKind.Field);
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "Only in a build that fails.")]
    private static void Inspect(SymbolAnalysisContext context)
    {
        if (context.Symbol is not IFieldSymbol { ConstantValue: string site } mark || mark.Name != UnresolvedMark.Name)
        {
            return;
        }

        // A mistake that is still there with all generated code in place is the C# compiler's to report.
        bool hasErrors = context.Compilation.SyntaxTrees
            .Where(tree => site.StartsWith(Site.FileOf(tree.FilePath) + ":", StringComparison.Ordinal))
            .Select(tree => context.Compilation.GetSemanticModel(tree))
            .SelectMany(model => model.GetDiagnostics(null, context.CancellationToken))
            .Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error);
        if (!hasErrors)
        {
            string folder = Manual.Folder(context.Options.AnalyzerConfigOptionsProvider);
            INamedTypeSymbol type = mark.ContainingType;
            context.ReportDiagnostic(
                Diagnostic.Create(Manual.Link(Rules.Unresolved, folder), type.Locations[0], type.Name, site));
        }
    }
}
