using System.Globalization;
using PayoffDsl.Generator.Tests;
using PayoffDsl.Generator.Tests.Idioms;
using PayoffDsl.Generator.Tests.Language;
using PayoffDsl.Generator.Tests.Oracle;
using PayoffDsl.Generator.Tests.RandomPrograms;

const int Batch = 50;
static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

if (args is ["show", var seed])
{
    PayoffProgram program = Corpus.Programs.Concat(IdiomCorpus.Programs).FirstOrDefault(known => known.Name == seed)
        ?? ProgramWriter.Write(Number(seed));
    Console.WriteLine(program.Source + new Build("using PayoffDsl;" + PayoffProgram.Shared + program.Source).Generated);
    return 0;
}

bool isWide = System.Runtime.Intrinsics.X86.Avx512F.IsSupported;
int total = 0, failed = 0;
if (args is ["corpus", var written, var lengthened])
{
    Check(Corpus.Programs, File.ReadAllBytes(written));
    Check(CompiledCorpus.Lengthened, File.ReadAllBytes(lengthened));
}
else if (args is ["jumps", var from, var many])
{
    (List<string> failures, double medianError) = JumpRun.Check(Number(from), Number(many));
    failures.ForEach(Console.WriteLine);
    Console.WriteLine($"{many} programs, {failures.Count} Greeks wrong; median error {medianError:G2}");
    return failures.Count == 0 ? 0 : 1;
}
else if (args is ["idioms", var start, var length])
{
    // Most of these are long enough for a narrow form as they are.
    foreach (int[] seeds in Enumerable.Range(Number(start), Number(length)).Chunk(Batch / 2))
    {
        Report(seeds.Length, RandomRun.Failures([.. seeds.Select(IdiomWriter.Write)], LeanBuild.Emit));
        Console.Error.Write($"{total}\r");
    }
}
else if (args is ["random", _, _] or ["idioms"])
{
    IEnumerable<PayoffProgram> programs = args is [_, var first, var count]
        ? Enumerable.Range(Number(first), Number(count)).Select(ProgramWriter.Write)
        : IdiomCorpus.Programs;

    // Without AVX-512, a long payoff runs other code than a short one.
    programs = isWide ? programs : programs.SelectMany(program => new[] { program, program.Lengthened() });
    foreach (PayoffProgram[] batch in programs.Chunk(Batch))
    {
        Check(batch);
    }
}
else
{
    Console.Error.WriteLine(
        "Usage: random <first seed> <count> | idioms [<first seed> <count>] | show <seed or name> | "
            + "jumps <first seed> <count> | corpus <short.dll> <long.dll>");
    return 2;
}

(long compared, long undecided) = Comparison.Tally;
Console.WriteLine($"{total} programs, {failed} wrong; {compared} derivatives compared, {undecided} undecided; "
    + $"512-bit vectors: {isWide}, any vectors: {Vector128.IsHardwareAccelerated}");
return failed == 0 ? 0 : 1;

void Check(IReadOnlyList<PayoffProgram> batch, byte[] image = null) =>
    Report(batch.Count, image is null ? RandomRun.Failures(batch) : RandomRun.Failures(batch, image));

void Report(int programs, List<string> failures)
{
    failures.ForEach(Console.WriteLine);
    (total, failed) = (total + programs, failed + failures.Count);
}
