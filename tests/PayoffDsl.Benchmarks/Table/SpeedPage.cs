using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace PayoffDsl.Benchmarks;

/// <summary>Rewrites the measured part of docs/speed.md.</summary>
internal static partial class SpeedPage
{
    public static string RepositoryRoot { get; } = typeof(SpeedPage).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value;

    public static void Write()
    {
        string measured = $"{Processor()}, {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.\n";
        if (Avx512F.IsSupported)
        {
            measured += Table("With AVX-512", withoutAvx512: false);
        }

        measured += Table("Without AVX-512", withoutAvx512: true);
        string path = Path.Combine(RepositoryRoot, "docs", "speed.md");
        File.WriteAllText(path, MeasuredPart().Replace(File.ReadAllText(path), _ => measured));
    }

    private static string Table(string title, bool withoutAvx512)
    {
        Console.WriteLine($"Measuring {title}. This takes a few minutes.");
        string table = Child.RunSelf(["rows"], withoutAvx512);
        Console.WriteLine(table);
        return $"\n### {title}\n\n{table}\n";
    }

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) : null)
            ?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();

    [GeneratedRegex(@"(?<=<!-- measured -->\n).*(?=<!-- end of measured -->)", RegexOptions.Singleline)]
    private static partial Regex MeasuredPart();
}
