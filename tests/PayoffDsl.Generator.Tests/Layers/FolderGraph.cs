using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PayoffDsl.Generator.Tests;

/// <summary>Which folders of a project use which, as the C# compiler binds its names.</summary>
internal sealed class FolderGraph
{
    private readonly string name;

    /// <param name="name">What the project's top folder is called.</param>
    /// <param name="files">The source, by its path within the project.</param>
    /// <param name="usings">The project's global usings.</param>
    public FolderGraph(string name, IEnumerable<(string Path, string Text)> files, string usings)
    {
        this.name = name;
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')[0] is "System" or "Microsoft" or "MathNet")
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            name,
            [.. trees, CSharpSyntaxTree.ParseText(usings)],
            references,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        foreach (SyntaxTree tree in trees)
        {
            Read(compilation.GetSemanticModel(tree));
        }
    }

    /// <summary>Each use of one folder by another, with one place where it happens.</summary>
    public Dictionary<(string From, string To), string> Arrows { get; } = [];

    /// <summary>Each type that is not public, with its namespace and its folder.</summary>
    public List<(string Type, string Namespace, string Folder)> InternalTypes { get; } = [];

    private void Read(SemanticModel model)
    {
        string folder = FolderOf(model.SyntaxTree);
        foreach (SyntaxNode node in model.SyntaxTree.GetRoot().DescendantNodes())
        {
            if (node is BaseTypeDeclarationSyntax declaration
                && model.GetDeclaredSymbol(declaration) is { ContainingType: null } type
                && type.DeclaredAccessibility != Accessibility.Public)
            {
                InternalTypes.Add((type.Name, type.ContainingNamespace.ToDisplayString(), folder));
            }

            if (node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax
                && model.GetSymbolInfo(node) is var bound
                && (bound.Symbol ?? bound.CandidateSymbols.FirstOrDefault()) is { } used and not INamespaceSymbol
                && used.Locations.FirstOrDefault()?.SourceTree is { } home
                && FolderOf(home) != folder)
            {
                Arrows.TryAdd((folder, FolderOf(home)), $"{model.SyntaxTree.FilePath} uses {used.Name}");
            }
        }
    }

    private string FolderOf(SyntaxTree tree) =>
        Path.GetDirectoryName(tree.FilePath).Replace(Path.DirectorySeparatorChar, '.') is { Length: > 0 } folder
            ? folder
            : name;
}
