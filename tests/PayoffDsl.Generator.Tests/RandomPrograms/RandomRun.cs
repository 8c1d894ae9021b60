using System.Runtime.Loader;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

internal static class RandomRun
{
    /// <summary>Compiles the programs with these seeds together, and describes each one that fails.</summary>
    public static List<string> Failures(int first, int count) =>
        Failures([.. Enumerable.Range(first, count).Select(ProgramWriter.Write)]);

    public static List<string> Failures(IReadOnlyList<PayoffProgram> programs) =>
        Failures(programs, build => build.Emit());

    public static List<string> Failures(IReadOnlyList<PayoffProgram> programs, Func<Build, byte[]> emit)
    {
        try
        {
            return Failures(programs, emit(Comparison.Compile(programs)));
        }
        catch (Xunit.Sdk.XunitException failure)
        {
            return programs is [var only]
                ? [Describe(only, failure)]
                : [.. programs.Chunk((programs.Count + 4) / 5).SelectMany(part => Failures(part, emit))];
        }
    }

    /// <summary>Describes each program that fails, given the assembly that they were compiled into.</summary>
    public static List<string> Failures(IReadOnlyList<PayoffProgram> programs, byte[] image)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var assembly = context.LoadFromStream(new MemoryStream(image));
        Exception Check(PayoffProgram program) =>
            Record.Exception(() => Comparison.Check(assembly, program.Name, program.Objects?.HiddenGreeks));
        List<string> failures = [.. programs.Select(program => Describe(program, Check(program))).OfType<string>()];
        context.Unload();
        return failures;
    }

    private static string Describe(PayoffProgram program, Exception failure) => failure switch
    {
        null => null,
        Xunit.Sdk.XunitException => $"{program.Name} failed. {failure.Message}\n{program.Source}",
        _ => $"{program.Name} failed. {failure}\n{program.Source}",
    };
}
