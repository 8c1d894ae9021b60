namespace PayoffDsl.Generator.Tests.RandomPrograms;

public class RandomProgramTests
{
    [LongTheory]
    [InlineData(100)]
    public void MoreRandomProgramsAgreeWithTheOracle(int firstSeed) =>
        AHundredRandomProgramsAgreeWithTheOracle(firstSeed);

    [Theory]
    [InlineData(0)]
    public void AHundredRandomProgramsAgreeWithTheOracle(int firstSeed)
    {
        List<string> failures = RandomRun.Failures(firstSeed, 100);
        Assert.True(failures.Count == 0, string.Join('\n', failures));

        var (compared, undecided) = Oracle.Comparison.Tally;
        Assert.InRange(undecided, 0, compared / 10);
    }

    [Fact]
    public void RandomProgramsOfIdiomsAgreeWithTheOracle() =>
        Assert.Empty(RandomRun.Failures([.. Enumerable.Range(0, 3).Append(178).Select(IdiomWriter.Write)]));

    [Fact]
    public void TheWholeGreeksOfRandomProgramsThatJumpAgreeWithQuadrature()
    {
        (List<string> failures, double medianError) = JumpRun.Check(0, 16);
        Assert.Empty(failures);
        Assert.InRange(medianError, 0, 0.03);
    }

    [LongFact]
    public void AJumpingProgramThatFoundAFaultAgreesToo() => Assert.Empty(JumpRun.Check(64, 1).Failures);

    [Fact]
    public void ProgramsThatFoundFaultsAgreeToo() =>
        Assert.Empty(RandomRun.Failures([.. ((int[])[955, 1043, 2339, 2688]).Select(ProgramWriter.Write)]));
}
