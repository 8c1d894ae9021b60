using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>Rewrites the table of docs/speed.md with this processor's times.</summary>
internal static class SpeedPage
{
    public static string RepositoryRoot { get; } = typeof(SpeedPage).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value;

    public static void Write()
    {
        const string Marker = "<!-- measured -->";
        Console.WriteLine("This takes about fifteen minutes.");
        string table = Row.Header + '\n' + string.Join('\n', Sections.Measure(Sections.All.Keys));

        string path = Path.Combine(RepositoryRoot, "docs", "speed.md");
        string[] parts = File.ReadAllText(path).Split(Marker);
        if (parts is not [var before, _, var after])
        {
            throw new InvalidDataException($"{path} needs the line {Marker} above and below its table.");
        }

        File.WriteAllText(path, $"{before}{Marker}\n{Machine()}\n\n{table}\n{Marker}{after}");
    }

    private static string Machine() =>
        $"{Processor()}, {Vectors()}, {Environment.ProcessorCount} cores, "
        + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.";

    private static string Vectors() => Avx512F.IsSupported ? "AVX-512" : Avx2.IsSupported ? "AVX2" : "narrow vectors";

    // A virtual machine gives one name to several generations, so the family is shown too.
    private static string Processor() => ProcessorField("model name") is { } name
        ? $"{name} (family {ProcessorField("cpu family")})"
        : RuntimeInformation.ProcessArchitecture.ToString();

    private static string ProcessorField(string name)
    {
        const string Path = "/proc/cpuinfo";
        string[] lines = File.Exists(Path) ? File.ReadAllLines(Path) : [];
        return lines.FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))?.Split(':')[1].Trim();
    }
}
