namespace PayoffDsl.Language;

/// <summary>Checked positions in a scenario. Generated code makes the same checks, in the same words.</summary>
internal static class ScenarioIndex
{
    public static int Date(int date, int dates) => IndexCheck.Within(date, dates, "the scenario's list of dates");

    public static int Asset(int asset, int assets) => IndexCheck.Within(asset, assets, "the scenario's list of assets");

    public static int Of(int date, int dates, int asset, int assets) =>
        (Date(date, dates) * assets) + Asset(asset, assets);
}
