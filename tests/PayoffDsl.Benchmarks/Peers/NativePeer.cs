using System.ComponentModel;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>Builds one of the C++ peers with g++ and runs it.</summary>
internal static class NativePeer
{
    private const string Sources = "tests/PayoffDsl.Benchmarks/Peers/Native";

    /// <summary>Returns the numbers that it prints, or null if the compiler or the library is not installed.</summary>
    public static double[] Run(string name, params string[] flags) => Run(name, flags, []);

    /// <summary>The same, for a program that takes numbers.</summary>
    public static double[] Run(string name, string[] flags, double[] given)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-peer-");
        try
        {
            string program = Path.Combine(folder.FullName, name);
            string source = Path.Combine(SpeedPage.RepositoryRoot, Sources, name + ".cpp");
            string width = Avx512F.IsSupported ? "-mprefer-vector-width=512" : "-mno-avx512f";
            string[] arguments = ["-O3", "-march=native", width, "-w", source, "-o", program, .. flags];
            string[] numbers = Array.ConvertAll(given, number => number.ToString("R", null));
            return Child.TryRun("g++", arguments, out _) ? Child.Numbers(Child.Run(program, numbers)) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
