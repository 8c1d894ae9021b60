using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>
/// Conditions a model that steers its own paths past the endings, as one with a smile must. Each draw is run twice:
/// once to survive, and once to take the ending that its last normal picks.
/// </summary>
internal sealed class SteeredKernel : ConditioningKernel
{
    private readonly ContractUnderModel terms;
    private readonly double[] shares;
    private readonly ModelAndContract pass;
    private readonly LaneBuffer arranged = new(), adjoints = new(), exitValues = new(), wholeSums = new();
    private readonly int pickPlace;
    private Ending[] endings;
    private StagedKernel? trials;
    private (Lanes Weight, Lanes Paid) survivor, exit;
    private Lanes picks, exitValue;

    public SteeredKernel(ContractUnderModel terms, Ending[] endings, double[] shares, bool isForWatching)
    {
        (this.terms, this.endings, this.shares) = (terms, endings, shares);
        var steered =
            terms.Like(terms.Contract, ((IDatedModel)terms.Model).Surviving(Table()));
        pass = isForWatching ? new StagedKernel(steered, wantsShocks: false) : new WeightedKernel(steered);
        (Dimension, pickPlace) = (steered.Dimension, terms.Dimension - terms.Contract.ExtraNormals);
    }

    public override ModelAndContract Parts => pass;

    private ScenarioBuffers Scenario => pass.Contract.Scenario;

    /// <summary>
    /// The number of the payoff's parameters. Those of the levels follow, unless it lists cash flows.
    /// </summary>
    private int Count => pass.DescribeParameters().Count - (terms.FlowDates is null ? Levels(endings).Count() : 0);

    public override void Evaluate(ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        Span<Lanes> others = exitValues.Take(values.Length);
        pass.Evaluate(Arrange(draws, exits: false), values);
        survivor = Last();
        pass.Evaluate(Arrange(draws, exits: true), others);
        (exit, picks, exitValue) = (Last(), draws[(values.Length * Dimension) - 1], others[^1]);
        Add(values, others);
    }

    public override void Differentiate(ReadOnlySpan<Lanes> draws, Span<Lanes> values, Span<Lanes> gradients)
    {
        Span<Lanes> others = exitValues.Take(values.Length), zBar = adjoints.Take(values.Length * Dimension);
        gradients[..zBar.Length].Clear();
        pass.Differentiate(Arrange(draws, exits: false), values, zBar);
        AddBack(zBar, gradients);
        pass.Differentiate(Arrange(draws, exits: true), others, zBar);
        AddBack(zBar, gradients);
        Add(values, others);
    }

    public override void AccumulateGreeks(ReadOnlySpan<Lanes> draws, ReadOnlySpan<Lanes> weights, Span<Lanes> values)
    {
        Span<Lanes> others = exitValues.Take(values.Length);
        pass.AccumulateGreeks(Arrange(draws, exits: false), weights, values);
        pass.AccumulateGreeks(Arrange(draws, exits: true), weights, others);
        Add(values, others);
    }

    public override IReadOnlyList<KernelParameter> DescribeParameters() => [.. pass.DescribeParameters().Take(Count)];

    public override void CollectGreeks(Span<Lanes> sums)
    {
        Span<Lanes> all = wholeSums.Take(pass.DescribeParameters().Count);
        pass.CollectGreeks(all);
        int next = Count;
        all[..next].CopyTo(sums);
        foreach (Level level in Levels(endings).Take(all.Length - next))
        {
            foreach ((int parameter, double slope) in level.Slopes)
            {
                sums[parameter] += all[next] * slope;
            }

            next++;
        }
    }

    public override void MoveParameters(Span<double> steps)
    {
        (trials ??= new StagedKernel(terms, wantsShocks: true)).MoveParameters(steps.ToArray());
        Ending[] moved = new EndingFinder(trials, forGreeks: true).Find();
        if (!moved.Select(Shape).SequenceEqual(endings.Select(Shape)))
        {
            throw new ArgumentException("A parameter has moved so far that the contract ends in other ways.");
        }

        double[] all = [.. steps, .. Levels(moved).Zip(Levels(endings), (now, old) => now.Logarithm - old.Logarithm)];
        pass.MoveParameters(all);
        all.AsSpan(0, steps.Length).CopyTo(steps);
        endings = moved;
    }

    public override Lanes SquaresAbout(double price)
    {
        Lanes Square((Lanes Weight, Lanes Paid) path) =>
            LaneMath.Chain(path.Weight, (path.Paid - Vector512.Create(price)) * (path.Paid - Vector512.Create(price)));
        return Square(survivor) + Square(exit);
    }

    public override (Lanes Chance, Lanes Surprise) AtEnding(int ending)
    {
        Lanes isPicked = Vector512.GreaterThanOrEqual(picks, Vector512.Create(PickEdges[ending]))
            & Vector512.LessThan(picks, Vector512.Create(PickEdges[ending + 1]));
        return (exit.Weight & isPicked, (exitValue * shares[ending]) & isPicked);
    }

    public override Lanes Watch(ReadOnlySpan<Lanes> z, DecisionLog log) =>
        WeightedContract.Weigh(Scenario, pass.Watch(Arrange(z, exits: false), log))
        + WeightedContract.Weigh(Scenario, pass.Watch(Arrange(z, exits: true), log));

    internal override PayoffKernel ForWatching() => new SteeredKernel(terms, endings, shares, isForWatching: true);

    internal override void MarginGradient(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        zBar.Clear();
        foreach (bool exits in (ReadOnlySpan<bool>)[false, true])
        {
            Span<Lanes> own = adjoints.Take(Dimension);
            own.Clear();
            pass.MarginGradient(Arrange(z, exits), own, log);
            AddBack(own, zBar);
        }
    }

    internal override void AccumulateMarginGreeks(ReadOnlySpan<Lanes> z, Span<Lanes> zBar, DecisionLog log)
    {
        pass.AccumulateMarginGreeks(Arrange(z, exits: false), zBar, log);
        pass.AccumulateMarginGreeks(Arrange(z, exits: true), zBar, log);
    }

    private double[] PickEdges => field ??= Picks.Edges(shares);

    private static IEnumerable<Level> Levels(Ending[] endings) => endings.SelectMany(ending => ending.Levels);

    private static string Shape(Ending ending) =>
        $"{(ending.Date, ending.Side, ending.NeedsAll)} {string.Join(' ', ending.Levels.Select(level => level.Asset))}";

    private static void Add(Span<Lanes> sums, ReadOnlySpan<Lanes> terms) =>
        Vectors.AddScaled(LaneLayout.Flatten(sums[..terms.Length]), 1, LaneLayout.Flatten(terms));

    private (Lanes Weight, Lanes Paid) Last() => (WeightedContract.WeightOf(Scenario), ((WeightedKernel)pass).Paid);

    private EndingTable Table()
    {
        int assets = terms.Model.Assets;
        List<EndingRow> rows = [];
        foreach ((int i, Ending each) in endings.Index())
        {
            int first = rows is [.., var last] ? last.LevelsEnd : 0, end = first + each.Levels.Length;
            rows.Add(
                new(each.Side, each.TakesLargest, first, end, each.Value, shares[i], PickEdges[i], PickEdges[i + 1]));
        }

        return new(
            [.. Enumerable.Range(0, terms.Dates.Length + 1).Select(date => endings.Count(each => each.Date < date))],
            [.. rows],
            [.. endings.SelectMany(each => each.Levels, (each, level) => (each.Date * assets) + level.Asset)],
            [.. Levels(endings).Select(level => level.Logarithm)]);
    }

    /// <summary>
    /// Puts the pick, or infinity for none, before the contract's own normals, where the model reads it.
    /// </summary>
    private Span<Lanes> Arrange(ReadOnlySpan<Lanes> draws, bool exits)
    {
        Span<Lanes> own = arranged.Take(draws.Length / Dimension * Dimension);
        for (int start = 0; start < own.Length; start += Dimension)
        {
            ReadOnlySpan<Lanes> z = draws.Slice(start, Dimension);
            z[..pickPlace].CopyTo(own[start..]);
            own[start + pickPlace] = exits ? z[^1] : Vector512.Create(double.PositiveInfinity);
            z[pickPlace..^1].CopyTo(own[(start + pickPlace + 1)..]);
        }

        return own;
    }

    private void AddBack(ReadOnlySpan<Lanes> own, Span<Lanes> gradients)
    {
        for (int start = 0; start < own.Length; start += Dimension)
        {
            Add(gradients[start..], own.Slice(start, pickPlace));
            Add(gradients[(start + pickPlace)..], own[(start + pickPlace + 1)..(start + Dimension)]);
        }
    }
}
