namespace PayoffDsl;

/// <summary>Checked positions in a scenario. Generated code makes the same checks, in the same words.</summary>
internal static class ScenarioIndex
{
    public static int Date(int date, int dates)
    {
        KernelSupport.Check(date, dates, "the scenario's list of dates");
        return date;
    }

    public static int Asset(int asset, int assets)
    {
        KernelSupport.Check(asset, assets, "the scenario's list of assets");
        return asset;
    }

    public static int Of(int date, int dates, int asset, int assets) =>
        (Date(date, dates) * assets) + Asset(asset, assets);
}
