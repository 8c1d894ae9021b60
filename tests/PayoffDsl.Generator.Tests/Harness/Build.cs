using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Tests;

/// <summary>Runs the generator on some source, as a build with every warning switched on would.</summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly ImmutableArray<MetadataReference> References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => IsReferenced(Path.GetFileName(path)))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly SyntaxTree ImplicitUsings = Parse(
        """
        global using System; global using System.IO; global using System.Linq; global using System.Collections.Generic;
        global using System.Threading; global using System.Threading.Tasks;
        """,
        "Usings.cs");

    public Build(params string[] sources)
        : this(Compile(sources))
    {
    }

    public Build(Compilation input)
    {
        Driver = NewDriver().WithUpdatedParseOptions(input.SyntaxTrees.First().Options)
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> reported);
        (Output, Reported) = (output, reported);
    }

    public GeneratorDriver Driver { get; }

    public Compilation Output { get; }

    /// <summary>What the generator reported.</summary>
    public ImmutableArray<Diagnostic> Reported { get; }

    public string Generated => string.Concat(Driver.GetRunResult().GeneratedTrees);

    public static SyntaxTree Parse(string source, string path) =>
        CSharpSyntaxTree.ParseText(source, ParseOptions, path);

    public static CSharpCompilation Compile(
        IEnumerable<string> sources, OutputKind kind = OutputKind.DynamicallyLinkedLibrary)
    {
        IEnumerable<SyntaxTree> trees =
            sources.Select((source, i) => Parse(source, i == 0 ? "/desk/Payoffs.cs" : $"/desk/File{i}.cs"));
        var options = new CSharpCompilationOptions(
            kind,
            optimizationLevel: OptimizationLevel.Release,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable,
            concurrentBuild: false);
        return CSharpCompilation.Create($"User{Guid.NewGuid():N}", [ImplicitUsings, .. trees], References, options);
    }

    public static GeneratorDriver NewDriver() => CSharpGeneratorDriver.Create(
        [new PayoffGenerator().AsSourceGenerator()],
        parseOptions: ParseOptions,
        driverOptions: new GeneratorDriverOptions(
            IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    /// <summary>Errors anywhere, and warnings in generated code.</summary>
    public static List<Diagnostic> Faults(IEnumerable<Diagnostic> diagnostics) => [.. diagnostics.Where(IsFault)];

    public byte[] Emit()
    {
        using var image = new MemoryStream();
        List<Diagnostic> faults =
            Faults(Reported.Concat(Output.Emit(image, xmlDocumentationStream: Stream.Null).Diagnostics));
        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(8).Select(WithItsLine)));
        return image.ToArray();
    }

    /// <summary>Asserts that everything compiles cleanly, and loads it.</summary>
    public Assembly Load(AssemblyLoadContext context = null) =>
        (context ?? AssemblyLoadContext.Default).LoadFromStream(new MemoryStream(Emit()));

    /// <summary>Returns the value of the source's <c>Subject.Value</c>.</summary>
    public T Subject<T>() => (T)Load().GetType("Subject").GetProperty("Value").GetValue(null);

    public static string Marked(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree.GetText().ToString(diagnostic.Location.SourceSpan);

    public static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    private static bool IsReferenced(string file) => file.StartsWith("System.", StringComparison.Ordinal)
        || file is "netstandard.dll" or "MathNet.Numerics.dll" or "QLNet.dll"
        || file is "PayoffDsl.dll" or "Suite.dll" or "PayoffDsl.Generator.Tests.dll";

    private static bool IsFault(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error
        || (diagnostic.Severity == DiagnosticSeverity.Warning
            && diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) != false);

    private static string WithItsLine(Diagnostic fault)
    {
        int line = fault.Location.GetLineSpan().StartLinePosition.Line;
        return $"{fault.ToString()}\n    {fault.Location.SourceTree?.GetText().Lines[line].ToString().Trim()}";
    }
}
