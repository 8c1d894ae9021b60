using System.Runtime.InteropServices;
using PayoffDsl.Jumps;

namespace PayoffDsl.Scenarios;

/// <summary>
/// Finds what a model leaves unset in a scenario, by filling it beforehand with a NaN that no arithmetic makes.
/// </summary>
internal sealed class ScenarioWatch(IModel model, ContractKernel contract)
{
    private const long UnsetBits = 0x7FF8_0000_0BAD_5E70;

    private readonly int assets = contract.Scenario.Assets;
    private readonly string modelName = model.GetType().Name;
    private readonly bool readsVariances = contract.ReadsVariances, readsInitialSpots = contract.ReadsInitialSpots;

    public static void Unset(Span<double> part) => MemoryMarshal.Cast<double, long>(part).Fill(UnsetBits);

    public void Unset(ScenarioBuffers scenario)
    {
        Unset(Flatten(scenario.Spots));
        Unset(Flatten(scenario.Discounts));
        Unset(Flatten(scenario.InitialSpots));
        Unset(readsVariances ? Flatten(scenario.Variances) : []);
    }

    public void Check(ScenarioBuffers scenario)
    {
        string? gap = FindGap(
            Flatten(scenario.Spots),
            Flatten(scenario.Discounts),
            Flatten(scenario.InitialSpots),
            Flatten(scenario.Variances));
        if (gap is not null)
        {
            throw new InvalidOperationException(gap);
        }
    }

    /// <summary>Describes the first thing that the contract needs and that is unset, or returns null.</summary>
    public string? FindGap(
        ReadOnlySpan<double> spots,
        ReadOnlySpan<double> discounts,
        ReadOnlySpan<double> initialSpots,
        ReadOnlySpan<double> variances)
    {
        int paths = initialSpots.Length / assets;
        return Find(spots, paths) is >= 0 and int spot ? Describe($"the spot {Cell(spot)}", "SetSpot")
            : Find(discounts, paths) is >= 0 and int date ? Describe($"the discount on date {date}", "SetDiscount")
            : readsInitialSpots && Find(initialSpots, paths) is >= 0 and int asset
                ? Describe($"the initial spot of asset {asset}, which the contract reads", "SetInitialSpot")
            : readsVariances && Find(variances, paths) is >= 0 and int variance
                ? Describe($"the variance {Cell(variance)}, which the contract reads", "SetVariance")
            : null;
    }

    private static Span<double> Flatten(KernelArray part) => LaneLayout.Flatten(part.Items<Lanes>());

    private static int Find(ReadOnlySpan<double> part, int paths) =>
        MemoryMarshal.Cast<double, long>(part).IndexOf(UnsetBits) is >= 0 and int index ? index / paths : -1;

    private string Cell(int index) => $"of asset {index % assets} on date {index / assets}";

    private string Describe(string what, string setter) =>
        $"The model {modelName} does not set {what}. Its Simulate must call {setter} for it on every path.";
}
