using System.Diagnostics;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

public class CorpusTests(CompiledCorpus corpus) : IClassFixture<CompiledCorpus>
{
    public static TheoryData<string> Names => [.. Corpus.Programs.Select(program => program.Name)];

    public static IEnumerable<object[]> HardwareToSwitchOff =>
    [
        ["DOTNET_EnableHWIntrinsic", "any vectors: False"],
        .. System.Runtime.Intrinsics.X86.Avx512F.IsSupported
            ? (object[][])[["DOTNET_EnableAVX512", "512-bit vectors: False"]]
            : [],
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheMethodTheScalarCodeTheSimdCodeAndTheOracleAgree(string name) =>
        Comparison.Check(corpus.Loaded, name);

    [Fact]
    public void OnlyALongPayoffIsPrintedForNarrowHardwareToo()
    {
        static string Generated(PayoffProgram program) =>
            new Build("using PayoffDsl;" + PayoffProgram.Shared + program.Source).Generated;
        var brief = new PayoffProgram("Brief", "return A * z[0];");
        Assert.DoesNotContain("int part", Generated(brief));
        Assert.All(["Evaluate", "Differentiate", "AccumulateGreeks"], method =>
            Assert.Contains($"private void {method}(LanePart<Lanes> draws", Generated(brief.Lengthened())));
        Assert.Contains("private void CollectHoisted(int part)", Generated(brief.Lengthened()));
    }

    [Theory]
    [InlineData("part")]
    [InlineData("group")]
    [InlineData("draws")]
    [InlineData("values")]
    [InlineData("gradients")]
    [InlineData("weights")]
    [InlineData("sums")]
    [InlineData("zBar")]
    public void ALongPayoffMayUseANameThatItsKernelDoes(string name) => Snippet.AssertFollowsItsMethod(Snippet.Compile(
        $"{Snippet.Filler(name, "z[0]")} return filler + {name} * z[1];", $"public double {name} = 0.4;"));

    [LongTheory]
    [MemberData(nameof(HardwareToSwitchOff))]
    public async Task TheyAgreeWithHardwareSwitchedOff(string setting, string proof)
    {
        string[] arguments = [typeof(CorpusTests).Assembly.Location, "corpus", .. corpus.Files];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
        start.Environment[setting] = "0";
        using Process process = Process.Start(start);
        string output = await process.StandardOutput.ReadToEndAsync();
        Assert.StartsWith($"{2 * Corpus.Programs.Count} programs, 0 wrong", output);
        Assert.Contains(proof, output);
    }
}
