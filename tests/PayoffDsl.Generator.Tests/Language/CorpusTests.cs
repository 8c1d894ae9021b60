using System.Diagnostics;
using System.Reflection;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

public class CorpusTests
{
    private static readonly Lazy<Assembly> Compiled = new(() => Comparison.Load(Corpus.Programs));

    public static TheoryData<string> Names => [.. Corpus.Programs.Select(program => program.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheMethodTheScalarCodeTheSimdCodeAndTheOracleAgree(string name) =>
        Comparison.Check(Compiled.Value, name);

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "512-bit vectors: False")]
    [InlineData("DOTNET_EnableHWIntrinsic", "any vectors: False")]
    public async Task TheyAgreeWithHardwareSwitchedOff(string setting, string proof)
    {
        string[] arguments = [typeof(CorpusTests).Assembly.Location, "corpus"];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
        start.Environment[setting] = "0";
        using Process process = Process.Start(start);
        string output = await process.StandardOutput.ReadToEndAsync();
        Assert.StartsWith($"{Corpus.Programs.Count} programs, 0 wrong", output);
        Assert.Contains(proof, output);
    }
}
