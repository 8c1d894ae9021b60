using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>A leg's kernel, on a scenario of its own that is copied from its portfolio's or its holder's.</summary>
internal sealed class LegKernel
{
    private readonly ScenarioBuffers whole, own;

    public LegKernel(PortfolioLeg terms, ScenarioBuffers whole)
    {
        (Terms, this.whole, Weight) = (terms, whole, terms.Weight);
        own = new(terms.Dates, whole.Assets, terms.Normals.End.Value - terms.Normals.Start.Value);
        Kernel = terms.Contract.PrepareKernel(null, own);
        KernelChannel.Check(Kernel.ChannelVersion, terms.Contract);
        if (Kernel.Asks)
        {
            own.MakeRoomForStates();
        }
    }

    public PortfolioLeg Terms { get; }

    public ContractKernel Kernel { get; }

    public double Weight { get; set; }

    /// <summary>The running sums of the derivative in its weight.</summary>
    public Lanes WeightBar { get; set; }

    public int ParameterCount { get; set; }

    public void Refresh()
    {
        Weight = Terms.Weight;
        CopyDates();
        Terms.Contract.PrepareKernel(Kernel, own);
    }

    public void CopyDates()
    {
        for (int date = 0; date < Terms.Places.Length; date++)
        {
            own.Dates.Items<double>()[date] = whole.Dates.Items<double>()[Terms.Places[date]];
        }
    }

    /// <summary>Copies its part of the scenario. Its periods may span several of the portfolio's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ContractKernel Load()
    {
        int[] places = Terms.Places;
        int assets = whole.Assets;
        Span<Lanes> spots = own.Spots.Items<Lanes>(), allSpots = whole.Spots.Items<Lanes>();
        Span<Lanes> discounts = own.Discounts.Items<Lanes>(), allDiscounts = whole.Discounts.Items<Lanes>();
        for (int date = 0; date < places.Length; date++)
        {
            discounts[date] = allDiscounts[places[date]];
            for (int asset = 0; asset < assets; asset++)
            {
                spots[(date * assets) + asset] = allSpots[(places[date] * assets) + asset];
            }
        }

        for (int date = 0; own.States.Length > 0 && date < places.Length; date++)
        {
            const int Each = ExerciseLimits.States;
            whole.States.Items<Lanes>().Slice(places[date] * Each, Each)
                .CopyTo(own.States.Items<Lanes>()[(date * Each)..]);
        }

        if (own.States.Length > 0 || Kernel.ReadsVariances)
        {
            own.Variances.Items<Lanes>().Clear();
            own.Skews.Items<Lanes>().Clear();
            foreach ((int part, int all) in VarianceCells)
            {
                own.Variances.Items<Lanes>()[part] += whole.Variances.Items<Lanes>()[all];
                own.Skews.Items<Lanes>()[part] += whole.Skews.Items<Lanes>()[all];
            }
        }

        whole.InitialSpots.Items<Lanes>().CopyTo(own.InitialSpots.Items<Lanes>());
        whole.Normals.Items<Lanes>()[Terms.Normals].CopyTo(own.Normals.Items<Lanes>());
        return Kernel;
    }

    /// <summary>Moves a multiple of its scenario's adjoints to the portfolio's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(Lanes factor)
    {
        int[] places = Terms.Places;
        int assets = whole.Assets;
        for (int date = 0; date < places.Length; date++)
        {
            Move(own.DiscountsBar, date, whole.DiscountsBar, places[date], 1, factor);
            Move(own.SpotsBar, date * assets, whole.SpotsBar, places[date] * assets, assets, factor);
        }

        if (Kernel.ReadsVariances)
        {
            foreach ((int part, int all) in VarianceCells)
            {
                whole.VariancesBar.Items<Lanes>()[all] += LaneMath.Chain(factor, own.VariancesBar.Items<Lanes>()[part]);
                whole.SkewsBar.Items<Lanes>()[all] += LaneMath.Chain(factor, own.SkewsBar.Items<Lanes>()[part]);
            }

            own.VariancesBar.Items<Lanes>().Clear();
            own.SkewsBar.Items<Lanes>().Clear();
        }

        Move(own.InitialSpotsBar, 0, whole.InitialSpotsBar, 0, assets, factor);
        Move(own.NormalsBar, 0, whole.NormalsBar, Terms.Normals.Start.Value, own.NormalsBar.Length, factor);
    }

    /// <summary>No contract reads the model's states, so only a rule's learning gives them adjoints.</summary>
    public void PullBackStates()
    {
        const int Each = ExerciseLimits.States;
        for (int date = 0; date < Terms.Places.Length; date++)
        {
            Move(own.StatesBar, date * Each, whole.StatesBar, Terms.Places[date] * Each, Each, Lanes.One);
        }
    }

    /// <summary>Hands it what the model found in its dates, and collects its Greeks.</summary>
    public void Collect(Span<Lanes> sums)
    {
        for (int date = 0; date < Terms.Places.Length; date++)
        {
            Move(whole.DatesBar, Terms.Places[date], own.DatesBar, date, 1, Lanes.One);
        }

        Kernel.CollectGreeks(sums);
        own.DatesBar.Items<Lanes>().Clear();
    }

    /// <summary>Each of the portfolio's variances, with the one of this leg's that it is part of.</summary>
    private (int Part, int All)[] VarianceCells => field ??=
    [
        .. from date in Enumerable.Range(0, Terms.Places.Length)
           let first = date == 0 ? 0 : Terms.Places[date - 1] + 1
           from period in Enumerable.Range(first, Terms.Places[date] + 1 - first)
           from asset in Enumerable.Range(0, whole.Assets)
           select ((date * whole.Assets) + asset, (period * whole.Assets) + asset),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(KernelArray source, int start, KernelArray target, int at, int count, Lanes factor)
    {
        Span<Lanes> from = source.Items<Lanes>().Slice(start, count), to = target.Items<Lanes>().Slice(at, count);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] += LaneMath.Chain(factor, from[i]);
            from[i] = Lanes.Zero;
        }
    }
}
