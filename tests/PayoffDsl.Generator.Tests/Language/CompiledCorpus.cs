using System.Reflection;
using System.Runtime.Loader;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>
/// Compiles the corpus once for every process that checks it. The hardware decides only what the JIT makes of it.
/// </summary>
public sealed class CompiledCorpus : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-corpus-");
    private readonly Lazy<byte[]> image = new(() => Comparison.Compile(Corpus.Programs).Emit());
    private readonly Lazy<Assembly> loaded;
    private readonly Lazy<string[]> files;

    public CompiledCorpus()
    {
        loaded = new(() => AssemblyLoadContext.Default.LoadFromStream(new MemoryStream(image.Value)));
        files = new(() => [Save("short.dll", image.Value), Save("long.dll", Comparison.Compile(Lengthened).Emit())]);
    }

    public static IReadOnlyList<PayoffProgram> Lengthened =>
        [.. Corpus.Programs.Select(program => program.Lengthened())];

    public Assembly Loaded => loaded.Value;

    /// <summary>The assembly of the programs as written, and that of their lengthened forms.</summary>
    public IReadOnlyList<string> Files => files.Value;

    public void Dispose() => folder.Delete(recursive: true);

    private string Save(string name, byte[] bytes)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
