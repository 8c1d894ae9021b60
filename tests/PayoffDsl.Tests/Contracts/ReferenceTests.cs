namespace PayoffDsl.Tests.Contracts;

public class ReferenceTests
{
    public static TheoryData<string> Families => [.. ReferenceCases.Families.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryCaseIsWithinFourStandardErrors(string family)
    {
        Assert.All(ReferenceCases.Families[family], (reference, row) =>
        {
            Method method = reference.Model is Heston ? Method.Auto : Method.Sobol;
            Greek found = reference.Estimate(new PricingOptions { Method = method, Samples = 1 << 16, Seed = row });
            Assert.True(
                Math.Abs(found.Value - reference.Value) <= 4 * found.StandardError,
                $"Found {found}, and the reference is {reference.Value}.");
        });
    }
}
