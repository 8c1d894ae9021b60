using System.ComponentModel;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>Builds one of the C++ peers with g++ and runs it.</summary>
internal static class NativePeer
{
    private const string Sources = "tests/PayoffDsl.Benchmarks/Peers/Native";

    /// <summary>Returns the numbers that it prints, or null if the compiler or the library is not installed.</summary>
    public static double[] Run(string name, params string[] flags)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-peer-");
        try
        {
            string program = Path.Combine(folder.FullName, name);
            string source = Path.Combine(SpeedPage.RepositoryRoot, Sources, name + ".cpp");
            string width = Avx512F.IsSupported ? "-mprefer-vector-width=512" : "-mno-avx512f";
            string[] arguments = ["-O3", "-march=native", width, "-w", source, "-o", program, .. flags];
            return Child.TryRun("g++", arguments, out _) ? Child.Numbers(Child.Run(program, [])) : null;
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
