using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using PayoffDsl.Generator;

namespace PayoffDsl.Cli;

/// <summary>Compiles one C# file with the generator, as a project with implicit usings would.</summary>
internal static class SourceCompiler
{
    private const string ImplicitUsings = """
        global using global::System;
        global using global::System.Collections.Generic;
        global using global::System.IO;
        global using global::System.Linq;
        global using global::System.Net.Http;
        global using global::System.Threading;
        global using global::System.Threading.Tasks;
        global using global::PayoffDsl;
        """;

    public static CompiledFile Compile(string path, byte[] source)
    {
        // The feature admits the #! and #:package lines of a file that `dotnet run` can run too.
        CSharpParseOptions syntax = new CSharpParseOptions(LanguageVersion.Latest)
            .WithFeatures([new("FileBasedProgram", "true")]);
        SyntaxTree tree = CSharpSyntaxTree.ParseText(Decode(path, source), syntax, Path.GetFileName(path));
        var messages = new CompilerMessages(tree, path);
        messages.RefuseErrors(tree.GetDiagnostics());

        bool isProgram = tree.GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement);
        var compilation = CSharpCompilation.Create(
            "UserPayoffs",
            [tree, CSharpSyntaxTree.ParseText(ImplicitUsings, syntax)],
            References(),
            new CSharpCompilationOptions(
                isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                allowUnsafe: true,
                deterministic: true,
                nullableContextOptions: NullableContextOptions.Annotations));

        GeneratorRunResult generated = CSharpGeneratorDriver
            .Create([new PayoffGenerator().AsSourceGenerator()], parseOptions: syntax)
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation whole, out _)
            .GetRunResult().Results[0];
        if (generated.Exception is { } crash)
        {
            throw new InvalidOperationException($"The payoff compiler failed on '{path}': {crash.Message}");
        }

        using var image = new MemoryStream();
        EmitResult emitted = whole.Emit(image);
        Diagnostic[] diagnostics = [.. generated.Diagnostics, .. emitted.Diagnostics];
        messages.RefuseErrors(diagnostics);
        IEnumerable<SyntaxNode> declarations = tree.GetRoot().DescendantNodes(node => node is not BlockSyntax);
        return new CompiledFile(
            image.ToArray(),
            messages.Warnings(diagnostics),
            [.. declarations.Select(InitializedMember).OfType<string>()],
            generated.GeneratedSources.ToDictionary(
                file => file.HintName[..^".g.cs".Length], file => file.SourceText.ToString()));
    }

    private static SourceText Decode(string path, byte[] source)
    {
        using var reader = new StreamReader(new MemoryStream(source), new TextDetection(null).EncodingOf(source));
        string text = reader.ReadToEnd();
        return text.Contains('\0') || path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? throw new InputException($"'{path}' is not a C# file. A book of trades goes after --book.")
            : SourceText.From(text);
    }

    /// <summary>The running framework's own assemblies, so that no SDK is needed, and the library's.</summary>
    private static IEnumerable<MetadataReference> References() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(file => file.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Concat([typeof(IPayoff).Assembly.Location, typeof(MathNet.Numerics.Constants).Assembly.Location])
            .Select(file => MetadataReference.CreateFromFile(file));

    private static string? InitializedMember(SyntaxNode node) => node switch
    {
        PropertyDeclarationSyntax { Initializer: not null } property => property.Identifier.ValueText,
        VariableDeclaratorSyntax { Initializer: not null } field => field.Identifier.ValueText,
        _ => null,
    };
}
