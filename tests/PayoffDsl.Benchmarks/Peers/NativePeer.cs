using System.Collections.Concurrent;
using System.ComponentModel;
using System.Globalization;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>Builds one of the C++ peers with g++ and runs it.</summary>
internal static class NativePeer
{
    private static readonly ConcurrentDictionary<string, double[]> Results = new();

    /// <summary>Returns the numbers that it prints, or null if the compiler or the library is not installed.</summary>
    public static double[] Run(string name, params string[] flags) => Results.GetOrAdd(name, _ =>
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-peer-");
        try
        {
            string program = Path.Combine(folder.FullName, name);
            string source = Path.Combine(SpeedPage.RepositoryRoot, "tests/PayoffDsl.Benchmarks/Peers/Native", name + ".cpp");
            string width = Avx512F.IsSupported ? "-mprefer-vector-width=512" : "-mno-avx512f";
            return Child.TryRun("g++", ["-O3", "-march=native", width, "-w", source, "-o", program, .. flags], out string _)
                ? [.. Child.Run(program, []).Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))]
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    });
}
