using PayoffDsl.Generator.Binding.Declarations;

namespace PayoffDsl.Generator;

/// <summary>Compiles each type under <c>[Payoff]</c> or <c>[Model]</c>.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class PayoffGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        Register(context, DeclarationReader.PayoffAttribute, "Payoff");
        Register(context, DeclarationReader.ModelAttribute, "Model");
    }

    private static void Register(IncrementalGeneratorInitializationContext context, string attribute, string stage)
    {
        // Binding runs after every edit, since a helper may be in any file.
        // What follows runs only if its result changed.
        IncrementalValuesProvider<BindingResult> bindings = context.SyntaxProvider
            .ForAttributeWithMetadataName(attribute, static (node, _) => node is TypeDeclarationSyntax, TypeBinder.Bind)
            .Where(static binding => binding is not null)!;

        IncrementalValuesProvider<CompiledType> compiled = bindings
            .Select(static (binding, _) => binding.Type)
            .Where(static type => type is not null)
            .WithTrackingName(stage + "Bound")
            .Select(static (type, cancellation) => Compiler.Compile(type!, cancellation))
            .WithTrackingName(stage + "Compiled");

        IncrementalValueProvider<ILookup<string, EquatableArray<Site>>> sites = bindings.Collect()
            .Select(static (all, _) => all.ToLookup(binding => binding.MetadataName, binding => binding.Sites));
        IncrementalValuesProvider<(CompiledType Type, EquatableArray<Site> Sites)> located = compiled.Combine(sites)
            .Select(static (pair, _) => (pair.Left, pair.Right[pair.Left.MetadataName].First()));

        context.RegisterSourceOutput(
            located.Select(static (pair, _) => (pair.Type.FileName, Text: SiteTable.Fill(pair.Type.Text, pair.Sites)))
                .WithTrackingName(stage + "Source"),
            static (output, source) => output.AddSource(source.FileName, source.Text));
        Report(context, bindings.Select(static (binding, _) => (binding.Problems, binding.Sites)));
        Report(context, located.Select(static (pair, _) => (pair.Type.Problems, pair.Sites)));
    }

    private static void Report(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<(EquatableArray<Problem> Problems, EquatableArray<Site> Sites)> reports) =>
        context.RegisterSourceOutput(
            reports.Where(static report => report.Problems.Count > 0)
                .Combine(context.AnalyzerConfigOptionsProvider.Select(static (options, _) => Manual.Folder(options)))
                .Combine(context.CompilationProvider),
            static (output, input) =>
            {
                var (((problems, sites), manual), compilation) = input;
                foreach (Problem problem in problems)
                {
                    Location location = sites[problem.Site].ToLocation(compilation);
                    output.ReportDiagnostic(
                        Diagnostic.Create(Manual.Link(problem.Rule, manual), location, problem.First, problem.Second));
                }
            });
}
