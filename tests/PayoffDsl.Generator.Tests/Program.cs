using System.Globalization;
using PayoffDsl.Generator.Tests;
using PayoffDsl.Generator.Tests.Language;
using PayoffDsl.Generator.Tests.Oracle;
using PayoffDsl.Generator.Tests.RandomPrograms;

const int Batch = 50;
static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

if (args is ["show", var seed])
{
    PayoffProgram program = Corpus.Programs.FirstOrDefault(known => known.Name == seed)
        ?? ProgramWriter.Write(Number(seed));
    Console.WriteLine(program.Source + new Build("using PayoffDsl;" + PayoffProgram.Shared + program.Source).Generated);
    return 0;
}

if (args is not (["corpus"] or ["random", _, _]))
{
    Console.Error.WriteLine("Usage: corpus | random <first seed> <count> | show <seed or name>");
    return 2;
}

IEnumerable<PayoffProgram> programs = args is [_, var first, var count]
    ? Enumerable.Range(Number(first), Number(count)).Select(ProgramWriter.Write)
    : Corpus.Programs;

// Without AVX-512, a long payoff runs other code than a short one.
bool isWide = System.Runtime.Intrinsics.X86.Avx512F.IsSupported;
programs = isWide ? programs : programs.SelectMany(program => new[] { program, program.Lengthened() });
int total = 0, failed = 0;
foreach (PayoffProgram[] batch in programs.Chunk(Batch))
{
    List<string> failures = RandomRun.Failures(batch);
    failures.ForEach(Console.WriteLine);
    (total, failed) = (total + batch.Length, failed + failures.Count);
}

(long compared, long undecided) = Comparison.Tally;
Console.WriteLine($"{total} programs, {failed} wrong; {compared} derivatives compared, {undecided} undecided; "
    + $"512-bit vectors: {isWide}, any vectors: {Vector128.IsHardwareAccelerated}");
return failed == 0 ? 0 : 1;
