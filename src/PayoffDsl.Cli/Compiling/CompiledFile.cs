using System.Text;

namespace PayoffDsl.Cli;

/// <summary>All that the tool needs from a C# file, so that a cached one never loads the compiler.</summary>
/// <param name="Image">The assembly.</param>
/// <param name="Warnings">The compiler's warnings, ready to print.</param>
/// <param name="InitializedMembers">The names of the fields and properties that are declared with a value.</param>
/// <param name="GeneratedCode">The generator's output, by the full name of its type.</param>
internal sealed record CompiledFile(
    byte[] Image, string[] Warnings, string[] InitializedMembers, IReadOnlyDictionary<string, string> GeneratedCode)
{
    public static CompiledFile Load(string path)
    {
        byte[] source = InputFile.ReadAll(path, "C# file", InputLimits.SourceBytes);
        var entry = new CacheEntry(Path.GetFileName(path), source);
        if (entry.Read() is { } cached)
        {
            return FromBytes(cached);
        }

        CompiledFile compiled = SourceCompiler.Compile(path, source);
        entry.Write(compiled.ToBytes());
        return compiled;
    }

    private static CompiledFile FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        string[] ReadStrings() => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
        return new CompiledFile(
            Image: reader.ReadBytes(reader.ReadInt32()),
            Warnings: ReadStrings(),
            InitializedMembers: ReadStrings(),
            GeneratedCode: ReadStrings().Zip(ReadStrings()).ToDictionary());
    }

    private byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Image.Length);
        writer.Write(Image);
        string[][] lists = [Warnings, InitializedMembers, [.. GeneratedCode.Keys], [.. GeneratedCode.Values]];
        foreach (string[] strings in lists)
        {
            writer.Write(strings.Length);
            Array.ForEach(strings, writer.Write);
        }

        return bytes.ToArray();
    }
}
