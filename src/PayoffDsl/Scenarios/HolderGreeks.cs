using PayoffDsl.Kernels;

namespace PayoffDsl.Scenarios;

/// <summary>
/// The Greeks of a contract and of the legs that it calls. Each is the total of the compiled parameters that are one
/// number, or is refused if a part of that total is out of sight.
/// </summary>
internal sealed class HolderGreeks
{
    // The holder lists this in place of each leg's Greeks, so that it can refuse them all.
    private const string AllOfLeg = "." + ParameterRoutes.Everything;

    // Two ways to compute one date may differ by rounding.
    private const double SameMove = 1e-9;

    private readonly ContractKernel own;
    private readonly ParameterRoutes routes;
    private readonly List<(HeldLeg Leg, Range Sources)> legs = [];

    // The holder's parameters and then each leg's, with the total that each is part of.
    private readonly List<KernelParameter> compiled;
    private readonly int[] totals;
    private readonly int ownCount;
    private readonly Lanes[] compiledSums, totalSums;
    private readonly string?[] refusals;
    private readonly int[] listedSources;

    /// <summary>Lists the Greeks. The kernels' running sums must be zero.</summary>
    public HolderGreeks(ContractKernel own, ParameterRoutes routes, HeldLegs[] members, string? datesUnavailable)
    {
        (this.own, this.routes) = (own, routes);
        compiled = [.. own.DescribeParameters(datesUnavailable)];
        ownCount = compiled.Count;
        List<int> named = [.. Enumerable.Range(0, ownCount).Where(source => !IsAllOfLeg(compiled[source]))];
        foreach (HeldLeg leg in members.SelectMany(member => member.Rows))
        {
            int start = compiled.Count;
            compiled.AddRange(leg.Kernel.Kernel.DescribeParameters(datesUnavailable).Select(each => Of(leg, each)));
            legs.Add((leg, start..compiled.Count));
            named.AddRange(leg.Member.HasGreeks ? Enumerable.Range(start, compiled.Count - start) : []);
        }

        totals = SameNumbers.Group(compiled, routes.Places);
        (compiledSums, totalSums) = (new Lanes[compiled.Count], new Lanes[compiled.Count]);
        refusals = new string?[compiled.Count];
        foreach ((int source, KernelParameter parameter) in compiled.Index())
        {
            refusals[totals[source]] ??= parameter.Unavailable;
        }

        RefuseUnlisted();
        RefuseDatesThatPart();
        listedSources = [.. named.DistinctBy(source => totals[source])];
        Listed = Array.ConvertAll(
            listedSources, source => compiled[source] with { Unavailable = refusals[totals[source]] });
    }

    public IReadOnlyList<KernelParameter> Listed { get; }

    public void Collect(Span<Lanes> sums)
    {
        CollectTotals();
        for (int greek = 0; greek < listedSources.Length; greek++)
        {
            sums[greek] = totalSums[totals[listedSources[greek]]];
        }
    }

    public void Move(Span<double> steps)
    {
        double[] byTotal = new double[compiled.Count];
        for (int greek = 0; greek < listedSources.Length; greek++)
        {
            byTotal[totals[listedSources[greek]]] = steps[greek];
        }

        double[] moves = Array.ConvertAll(totals, total => byTotal[total]);
        legs.ForEach(each => each.Leg.Move(moves.AsSpan(each.Sources)));
        own.MoveParameters(moves.AsSpan(0, ownCount));
        for (int greek = 0; greek < listedSources.Length; greek++)
        {
            steps[greek] = moves[listedSources[greek]];
        }
    }

    private static bool IsAllOfLeg(KernelParameter parameter) =>
        parameter.Name.EndsWith(AllOfLeg, StringComparison.Ordinal);

    /// <summary>Returns a leg's parameter as the holder knows it.</summary>
    private KernelParameter Of(HeldLeg leg, KernelParameter parameter)
    {
        IContract contract = leg.Kernel.Terms.Contract;
        ParameterIdentity? identity =
            parameter.Identity ?? (contract is ValueType ? null : new(contract, parameter.Name));
        string name = $"{leg.Name}.{parameter.Name}";
        string? reason = parameter.Unavailable
            ?? RouteMap.Prefixes(name).Concat(RouteMap.Prefixes($"{leg.Member.Path}.{parameter.Name}"))
                .Select(around => OwnRefusal(around) ?? OwnRefusal(around + AllOfLeg))
                .FirstOrDefault(found => found is not null)
            ?? (identity is { Holder: var holder } ? routes.Unseen.ReasonFor(holder) : null);
        return new(name, reason) { Identity = identity };
    }

    private string? OwnRefusal(string name) =>
        routes.Places.TryGetValue(name, out int source) ? compiled[source].Unavailable : null;

    private void CollectTotals()
    {
        own.CollectGreeks(compiledSums.AsSpan(0, ownCount));
        foreach ((HeldLeg leg, Range sources) in legs)
        {
            leg.Collect(compiledSums.AsSpan(sources));
        }

        AddUp(..);
    }

    private void AddUp(Range sources)
    {
        Array.Clear(totalSums);
        (int start, int count) = sources.GetOffsetAndLength(compiled.Count);
        for (int source = start; source < start + count; source++)
        {
            totalSums[totals[source]] += compiledSums[source];
        }
    }

    /// <summary>Refuses a number that a leg can reach but does not list, since its part would be missing.</summary>
    private void RefuseUnlisted()
    {
        ILookup<object, int> totalsIn = compiled.Index().Where(each => each.Item.Identity is not null).ToLookup(
            each => each.Item.Identity!.Value.Holder, each => totals[each.Index], ReferenceEqualityComparer.Instance);
        foreach ((HeldLeg leg, Range sources) in legs)
        {
            string reason = $"{leg.Name} holds the same object, and has no Greek in it to add. Give it its own copy";
            var reach = new ObjectReach();
            reach.Add(leg.Kernel.Terms.Contract, reason);
            foreach (int total in reach.Objects.SelectMany(holder => totalsIn[holder]).Except(totals[sources]))
            {
                refusals[total] ??= reason;
            }
        }
    }

    /// <summary>Refuses what moves a leg's dates and the holder's differently, since that is no contract.</summary>
    private void RefuseDatesThatPart()
    {
        foreach (var alike in legs.GroupBy(each => each.Leg.Kernel.Terms.Dates.Length))
        {
            // Seeds in no simple ratio, so that the moves of several dates do not cancel.
            Lanes[] seeds = [.. Enumerable.Range(0, alike.Key).Select(date => Lanes.One * Math.Log(date + Math.PI))];
            seeds.CopyTo(own.Scenario.DatesBar.Items<Lanes>());
            CollectTotals();
            own.Scenario.DatesBar.Items<Lanes>().Clear();
            double[] ofHolder = Array.ConvertAll(totalSums, sum => sum[0]);
            foreach ((HeldLeg leg, Range sources) in alike)
            {
                leg.CollectFrom(seeds, compiledSums.AsSpan(sources));
                AddUp(sources);
                for (int total = 0; total < ofHolder.Length; total++)
                {
                    if (Math.Abs(totalSums[total][0] - ofHolder[total]) > SameMove * Math.Abs(ofHolder[total]))
                    {
                        refusals[total] ??= $"it moves the dates of {leg.Name} away from those of the scenario that " +
                            "it is handed. Compute both from one number, or price the leg alone for it";
                    }
                }
            }
        }
    }
}
