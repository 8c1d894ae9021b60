namespace PayoffDsl.Scenarios;

/// <summary>The Greeks of a contract under a model, and which compiled parameter each of them comes from.</summary>
internal sealed class JoinedGreeks
{
    /// <summary>
    /// A parameter of this name, which is zero, counts the days gone. Its Greek is part of a market's theta.
    /// </summary>
    public const string FollowsToday = "StepsFollowToday";

    private const string Stuck =
        "it moves a date that is today, is repeated or is where the model's market changes, and the price has no " +
        "derivative there. Difference two prices instead.";

    private readonly ModelKernel kernel;
    private readonly ContractKernel contract;
    private readonly List<KernelParameter> listed = [];
    private readonly List<int> sources = [];
    private readonly List<(int OfContract, int OfModel)> shared = [];
    private readonly Lanes[] compiledSums;
    private readonly int contractCount;
    private readonly bool[] movesDates;

    /// <summary>Lists the Greeks. The kernel's running sums must be zero.</summary>
    public JoinedGreeks(ModelKernel kernel, ContractKernel contract, IShippedModel? shipped)
    {
        (this.kernel, this.contract) = (kernel, contract);
        IReadOnlyList<KernelParameter> ofContract = contract.DescribeParameters(kernel.DatesUnavailable);
        KernelParameter[] ofModel = contract is CashFlowKernel ? [] : [.. kernel.DescribeParameters()];
        contractCount = ofContract.Count;
        compiledSums = new Lanes[contractCount + ofModel.Length];

        movesDates = FindMovers();
        FindStuck(shipped);
        var inModel = ofModel.Index().Where(each => each.Item.Identity is not null)
            .ToDictionary(each => each.Item.Identity!.Value, each => each.Index);
        bool isMarket = shipped is IMarket;
        HashSet<string> taken = [.. isMarket ? ofModel.Select(parameter => parameter.Name) : []];
        foreach ((int source, KernelParameter own) in ofContract.Index())
        {
            if (own.Name.EndsWith(FollowsToday, StringComparison.Ordinal))
            {
                int theta = isMarket ? Array.FindIndex(ofModel, each => each.Name == "Theta") : -1;
                shared.AddRange(theta < 0 ? [] : [(source, contractCount + theta)]);
                continue;
            }

            KernelParameter parameter = taken.Contains(own.Name) ? own with { Name = "Contract." + own.Name } : own;

            // A number that both of them read is one Greek, under the model's name for it.
            if (parameter.Identity is { } identity && inModel.TryGetValue(identity, out int same))
            {
                string? reason = parameter.Unavailable ?? (compiledSums[source] == Lanes.Zero ? null : Stuck);
                ofModel[same] = ofModel[same] with { Unavailable = ofModel[same].Unavailable ?? reason };
                shared.Add((source, contractCount + same));
                continue;
            }

            // A schedule that starts today is ordinary, and so is an expiry that a market quotes. Such a date is left
            // out without a warning.
            if (compiledSums[source] == Lanes.Zero)
            {
                Add(parameter, source);
            }
            else if (!parameter.Name.EndsWith(']') && !isMarket)
            {
                Add(parameter with { Unavailable = parameter.Unavailable ?? Stuck }, source);
            }
        }

        foreach ((int source, KernelParameter compiled) in ofModel.Index())
        {
            foreach (KernelParameter parameter in shipped?.Present(compiled) ?? [compiled])
            {
                Add(parameter with { Name = (isMarket ? "" : "Model.") + parameter.Name }, contractCount + source);
            }
        }
    }

    public IReadOnlyList<KernelParameter> Listed => listed;

    public bool MovesDates(int greek) => movesDates[sources[greek]];

    public void Collect(Span<Lanes> sums)
    {
        if (contract is not CashFlowKernel)
        {
            kernel.CollectGreeks(compiledSums.AsSpan(contractCount));
        }

        contract.CollectGreeks(compiledSums.AsSpan(0, contractCount));
        foreach ((int ofContract, int ofModel) in shared)
        {
            compiledSums[ofModel] += compiledSums[ofContract];
        }

        for (int greek = 0; greek < sources.Count; greek++)
        {
            sums[greek] = compiledSums[sources[greek]];
        }
    }

    /// <summary>Carries out <see cref="PayoffKernel.MoveParameters"/>. The running sums must be zero.</summary>
    /// <param name="steps">One for each Greek listed.</param>
    /// <param name="checkDates">Throws if the contract's new dates will not do.</param>
    public void Move(Span<double> steps, Action<double[]> checkDates)
    {
        double[] moves = new double[compiledSums.Length];
        for (int greek = 0; greek < sources.Count; greek++)
        {
            moves[sources[greek]] += steps[greek];
        }

        shared.ForEach(same => moves[same.OfContract] = moves[same.OfModel]);
        if (moves.AsSpan(0, contractCount).ContainsAnyExcept(0))
        {
            MoveDates(moves);
            checkDates(kernel.Scenario.Dates.Items<double>().ToArray());
        }

        contract.MoveParameters(moves.AsSpan(0, contractCount));
        kernel.MoveParameters(moves.AsSpan(contractCount));
        for (int greek = 0; greek < sources.Count; greek++)
        {
            steps[greek] = moves[sources[greek]];
        }
    }

    /// <summary>Moves the dates along their derivatives in the contract's parameters, a lane for each date.</summary>
    private void MoveDates(double[] moves)
    {
        Span<double> dates = kernel.Scenario.Dates.Items<double>();
        Span<Lanes> seeds = kernel.Scenario.DatesBar.Items<Lanes>();
        for (int first = 0; first < dates.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, dates.Length - first);
            for (int lane = 0; lane < count; lane++)
            {
                seeds[first + lane] = Lanes.Zero.WithElement(lane, 1);
            }

            contract.CollectGreeks(compiledSums.AsSpan(0, contractCount));
            seeds.Clear();
            Lanes moved = Paths.Dot(compiledSums.AsSpan(0, contractCount), moves);
            for (int lane = 0; lane < count; lane++)
            {
                dates[first + lane] += moved[lane];
            }
        }
    }

    private void Add(KernelParameter parameter, int source)
    {
        listed.Add(parameter);
        sources.Add(source);
    }

    private bool[] FindMovers()
    {
        // Seeds in no simple ratio, so that the moves of several dates do not cancel.
        Span<Lanes> seeds = kernel.Scenario.DatesBar.Items<Lanes>();
        for (int date = 0; date < seeds.Length; date++)
        {
            seeds[date] = Vector512.Create(Math.Log(date + Math.PI));
        }

        contract.CollectGreeks(compiledSums.AsSpan(0, contractCount));
        seeds.Clear();
        return Array.ConvertAll(compiledSums, sum => sum != Lanes.Zero);
    }

    /// <summary>
    /// Leaves a sum that is not zero for each of the contract's parameters that would open an empty period, or move a
    /// date off a change in the market. No path shows the noise of a period that is not there.
    /// </summary>
    private void FindStuck(IShippedModel? shipped)
    {
        ReadOnlySpan<double> dates = kernel.Scenario.Dates.Items<double>();
        Span<Lanes> seeds = kernel.Scenario.DatesBar.Items<Lanes>();
        for (int date = 0; date < dates.Length; date++)
        {
            // Whole numbers add exactly, so a parameter that moves two equal dates together comes out as zero.
            Lanes seed = Vector512.Create(date + 1.0);
            if (date > 0 && dates[date] == dates[date - 1])
            {
                seeds[date] += seed;
                seeds[date - 1] -= seed;
            }
            else if (dates[date] == 0 || shipped?.ChangesOn(dates[date]) == true)
            {
                seeds[date] += seed * Lanes.Indices;
            }
        }

        contract.CollectGreeks(compiledSums.AsSpan(0, contractCount));
        seeds.Clear();
    }
}
