namespace PayoffDsl.Markets.Paths;

/// <summary>The compiled paths of a market in which every asset has one volatility.</summary>
[Model]
internal sealed partial record FlatPaths(Simulation Simulation, int Normals)
{
    public int Assets => Simulation.Assets;

    public int Dimension(ReadOnlySpan<double> dates) => Normals;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        Simulation.Run(dates, z, scenario, hasSmiles: false);
}

/// <summary>The compiled paths of any other.</summary>
[Model]
internal sealed partial record SmilePaths(Simulation Simulation, int Normals)
{
    public int Assets => Simulation.Assets;

    public int Dimension(ReadOnlySpan<double> dates) => Normals;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
        Simulation.Run(dates, z, scenario, hasSmiles: true);
}
