using System.Reflection;
using System.Text.RegularExpressions;

namespace PayoffDsl.Generator.Tests.Models;

public partial class ModelKernelTests
{
    private static readonly Lazy<Assembly> Compiled = new(() => new Build(
        ModelPrograms.Contracts,
        string.Concat(ModelPrograms.Names.Select(ModelPrograms.Model)),
        string.Concat(ModelPrograms.Names.Select(ModelPrograms.LongModel))).Load());

    public static TheoryData<string> Names => [.. ModelPrograms.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryGroupOfACallFollowsTheModelsOwnMethod(string name)
    {
        IEnumerable<ModelComparison> comparisons =
            from model in new[] { name, name + "Long" }
            from contract in (string[])["Coupons", "CouponsLong"]
            from firstSign in (int[])[1, -1]
            select new ModelComparison(Compiled.Value.GetType(model), Compiled.Value.GetType(contract), firstSign);
        foreach (ModelComparison comparison in comparisons)
        {
            comparison.CheckValues();
            comparison.CheckGradients();
            comparison.CheckGreeks();

            // Collecting must have left every part of every running sum at zero.
            comparison.CheckGreeks();
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void OnlyDiscountsThatAllPathsShareAreLeftToTheFirstGroup(string name)
    {
        MatchCollection guarded = FirstGroupBlock().Matches(new Build(ModelPrograms.Model(name)).Generated);
        Assert.Equal(
            ModelPrograms.SharedDiscounts.ContainsKey(name),
            guarded.Any(block => block.Value.Contains("scenarioDiscounts[", StringComparison.Ordinal)));
    }

    [Fact]
    public void TheLongFormsRunInPartsAndTheShortOnesDoNot()
    {
        string longModel = new Build(ModelPrograms.LongModel("Flat")).Generated;
        Assert.DoesNotContain("int part", new Build(ModelPrograms.Model("Flat")).Generated);
        Assert.Contains("private void Evaluate(LanePart<Lanes> draws", longModel);
        Assert.Contains("CollectHoisted(part);", longModel);

        string contracts = new Build(ModelPrograms.Contracts).Generated;
        Assert.Equal(1, Regex.Count(contracts, "return AccumulateGreeksInParts"));
        Assert.Equal(1, Regex.Count(contracts, "private void CollectHoisted"));
    }

    // From the test to the brace that closes it, which has the same indentation.
    [GeneratedRegex(@"^( +)if \(group == 0\)$.*?^\1\}$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FirstGroupBlock();
}
