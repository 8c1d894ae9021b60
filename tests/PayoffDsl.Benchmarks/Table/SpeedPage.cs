using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>Rewrites the tables of docs/speed.md that this processor can measure, and keeps the other.</summary>
internal static class SpeedPage
{
    public static string RepositoryRoot { get; } = typeof(SpeedPage).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value;

    public static void Write()
    {
        if (Avx512F.IsSupported)
        {
            Rewrite("with AVX-512", withoutAvx512: false);
        }

        Rewrite("without AVX-512", withoutAvx512: true);
    }

    private static void Rewrite(string title, bool withoutAvx512)
    {
        Console.WriteLine($"Measuring {title}. This takes a few minutes.");
        string table = Child.RunSelf(["rows"], withoutAvx512);
        Console.WriteLine(table);

        string path = Path.Combine(RepositoryRoot, "docs", "speed.md"), marker = $"<!-- measured {title} -->";
        string[] parts = File.ReadAllText(path).Split(marker);
        if (parts is not [var before, _, var after])
        {
            throw new InvalidDataException($"{path} needs the line {marker} above and below its table.");
        }

        File.WriteAllText(path, $"{before}{marker}\n{Machine()}\n\n{table}\n{marker}{after}");
    }

    private static string Machine() =>
        $"{Processor()}, {Environment.ProcessorCount} cores, "
        + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.";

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
