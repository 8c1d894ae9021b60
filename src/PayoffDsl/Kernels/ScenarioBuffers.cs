using System.ComponentModel;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: one group of scenarios, which a model's kernel writes and a
/// contract's kernel reads, and their adjoints, which go the other way. An adjoint is zero between groups.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScenarioBuffers
{
    internal ScenarioBuffers(ReadOnlySpan<double> dates, int assets, int extraNormals)
    {
        Dates.Copy(dates);
        DatesBar.Resize<Lanes>(dates.Length);
        Assets = assets;
        Spots.Resize<Lanes>(checked(dates.Length * assets));
        SpotsBar.Resize<Lanes>(Spots.Length);
        Variances.Resize<Lanes>(Spots.Length);
        VariancesBar.Resize<Lanes>(Spots.Length);
        Skews.Resize<Lanes>(Spots.Length);
        SkewsBar.Resize<Lanes>(Spots.Length);
        Discounts.Resize<Lanes>(dates.Length);
        DiscountsBar.Resize<Lanes>(dates.Length);
        InitialSpots.Resize<Lanes>(assets);
        InitialSpotsBar.Resize<Lanes>(assets);
        Normals.Resize<Lanes>(extraNormals);
        NormalsBar.Resize<Lanes>(extraNormals);
        Weighting.Resize<Lanes>(2);
        WeightingBar.Resize<Lanes>(2);
    }

    /// <summary>The number of assets.</summary>
    public int Assets { get; }

    /// <summary>The contract's dates, which are the same on every path.</summary>
    public KernelArray Dates { get; } = new();

    /// <summary>The dates' running sums of derivatives, which the model adds to and the contract collects.</summary>
    public KernelArray DatesBar { get; } = new();

    /// <summary>By date, then by asset.</summary>
    public KernelArray Spots { get; } = new();

    /// <summary>The adjoints of <see cref="Spots"/>.</summary>
    public KernelArray SpotsBar { get; } = new();

    /// <summary>By date, then by asset.</summary>
    public KernelArray Variances { get; } = new();

    /// <summary>The adjoints of <see cref="Variances"/>.</summary>
    public KernelArray VariancesBar { get; } = new();

    /// <summary>By date.</summary>
    public KernelArray Discounts { get; } = new();

    /// <summary>The adjoints of <see cref="Discounts"/>.</summary>
    public KernelArray DiscountsBar { get; } = new();

    /// <summary>By asset.</summary>
    public KernelArray InitialSpots { get; } = new();

    /// <summary>The adjoints of <see cref="InitialSpots"/>.</summary>
    public KernelArray InitialSpotsBar { get; } = new();

    /// <summary>The contract's own normals.</summary>
    public KernelArray Normals { get; } = new();

    /// <summary>The adjoints of <see cref="Normals"/>.</summary>
    public KernelArray NormalsBar { get; } = new();

    /// <summary>The model's own state, by date and then by index. It is empty unless the contract asks.</summary>
    public KernelArray States { get; } = new();

    /// <summary>The adjoints of <see cref="States"/>.</summary>
    public KernelArray StatesBar { get; } = new();

    /// <summary>Where the contract asks whether a party stops it.</summary>
    public KernelQuestions Questions => field ??= new(this);

    /// <summary>By date, then by asset. They are zero unless the model sets them.</summary>
    internal KernelArray Skews { get; } = new();

    internal KernelArray SkewsBar { get; } = new();

    /// <summary>
    /// By date, one of the model's standard normals. Given all the others, it only adds a multiple of itself to each
    /// asset's log price, on that date and on every later one. These four are empty unless they are wanted.
    /// </summary>
    internal KernelArray Shocks { get; } = new();

    internal KernelArray ShocksBar { get; } = new();

    /// <summary>Those multiples, by date and then by asset. They are zero on a date with no shock.</summary>
    internal KernelArray Loadings { get; } = new();

    internal KernelArray LoadingsBar { get; } = new();

    /// <summary>From a model that survives endings: what multiplies the contract's value, and what is added.</summary>
    internal KernelArray Weighting { get; } = new();

    internal KernelArray WeightingBar { get; } = new();

    /// <summary>
    /// Those parts that a model writes date by date, each with the same number of cells for every date.
    /// </summary>
    internal KernelArray[] Dated => field ??= [Spots, Discounts, Variances, Skews, States];

    internal void ClearAdjoints()
    {
        foreach (KernelArray part in (ReadOnlySpan<KernelArray>)
            [SpotsBar, VariancesBar, SkewsBar, DiscountsBar, InitialSpotsBar, NormalsBar])
        {
            part.Items<Lanes>().Clear();
        }
    }

    internal void MakeRoomForStates()
    {
        States.Resize<Lanes>(Dates.Length * ExerciseLimits.States);
        StatesBar.Resize<Lanes>(States.Length);
    }

    internal void MakeRoomForShocks()
    {
        Shocks.Resize<Lanes>(Dates.Length);
        ShocksBar.Resize<Lanes>(Dates.Length);
        Loadings.Resize<Lanes>(Spots.Length);
        LoadingsBar.Resize<Lanes>(Spots.Length);
    }

    /// <summary>Lays one lane out as scalar code reads it, for the length of an action.</summary>
    internal void AsScalar(int lane, Action action)
    {
        KernelArray[] parts = [Spots, Variances, Discounts, InitialSpots, Normals];
        Lanes[][] saved = Array.ConvertAll(parts, part => part.Items<Lanes>().ToArray());
        (KernelArray Part, Lanes[] Saved)[] pairs = [.. parts.Zip(saved)];
        Array.ForEach(pairs, each => LaneLayout.CopyPath(each.Saved, lane, each.Part.Items<double>()));
        action();
        Array.ForEach(pairs, each => each.Saved.CopyTo(each.Part.Items<Lanes>()));
    }
}
