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
            var options = new PricingOptions { Method = Method.Sobol, Samples = 1 << 16, Seed = row };
            Greek found = reference.Estimate(options);
            double bias = reference.Model is Heston ? ReferenceCase.HestonBias * reference.Value : 0;
            Assert.True(
                Math.Abs(found.Value - reference.Value) <= 4 * found.StandardError + bias,
                $"Found {found}, and the reference is {reference.Value}.");
        });
    }
}
