using PayoffDsl.Scenarios;

namespace PayoffDsl.Markets.Paths;

/// <summary>The compiled paths of a market with a smile.</summary>
[Model]
internal sealed partial record SmilePaths(Simulation Simulation, int Normals)
{
    public int Assets => Simulation.Timeline.Assets;

    public int Dimension(ReadOnlySpan<double> dates) => Normals;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        Simulation.Run(dates, z, scenario, survives: false);
}

/// <summary>The same, as <see cref="IDatedModel.Surviving"/> gives them.</summary>
[Model]
internal sealed partial record SurvivingPaths(Simulation Simulation, int Normals)
{
    public int Assets => Simulation.Timeline.Assets;

    public int Dimension(ReadOnlySpan<double> dates) => Normals;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        Simulation.Run(dates, z, scenario, survives: true);
}
