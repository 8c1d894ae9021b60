using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Auto;
using PayoffDsl.Pricing.Transforms;
using PayoffDsl.Sampling;
using PayoffDsl.Scenarios;
using PayoffDsl.Stepping;

namespace PayoffDsl.Multilevel;

/// <summary>The runs on the differences between a ladder's levels, each with draws of its own.</summary>
internal sealed class Differences(Ladder ladder, Valuation valuation)
{
    private const int RunsPerLevel = 1 << 10;

    // In deviations. Plain draws meet an event that needs a shorter shift once in ten or so.
    private const double RareShift = 2;

    private readonly Dictionary<int, List<Reading>> runs = [];
    private readonly Dictionary<int, Reading> pilots = [];
    private bool isConditioned;
    private Func<int, double[]>? shiftAt;

    /// <summary>Where to draw, if the payoff has jumps that are not conditioned.</summary>
    public JumpAim? Aim { get; set; }

    /// <summary>Takes from the plan of a payoff that was priced what Auto cannot fit to a short run.</summary>
    /// <remarks>A difference of jumps needs conditioning, and that of a rare event is zero on plain draws.</remarks>
    public void Follow(Method plan, IPayoff priced)
    {
        isConditioned = plan is ConditionedMethod;
        shiftAt = !isConditioned && plan.FixedTransform.Shift is { } shift && Vectors.Norm(shift) > RareShift
            ? level => Coarsening.Carry(shift, (ContractUnderModel)priced, ladder[level])
            : null;
    }

    public IReadOnlyList<Reading> RunsOf(int level) => runs.GetValueOrDefault(level) ?? [];

    public long Samples(int level) => RunsOf(level).Sum(run => run.Price.Samples);

    /// <summary>Returns the run that says most of a level's noise, or null if there is none.</summary>
    public Reading? Longest(int level) =>
        RunsOf(level).MaxBy(run => run.Price.Samples) ?? pilots.GetValueOrDefault(level);

    /// <summary>Takes a first look at a level, with no second order. A later run takes its place.</summary>
    public void Pilot(int level, long samples) => pilots[level] =
        Take(level, RunsPerLevel - 1, valuation.Options with { SecondOrder = [] }, samples, null);

    public void Add(int level, long samples, Method? method = null) =>
        runs[level] = [.. RunsOf(level), Take(level, RunsOf(level).Count, valuation.Options, samples, method)];

    /// <summary>Returns a figure's difference at a level, from all its runs.</summary>
    public Greek Pooled(int level, string? first = null, string? second = null)
    {
        IReadOnlyList<Reading> all = runs.GetValueOrDefault(level) ?? [pilots[level]];
        double total = all.Sum(run => run.Price.Samples);
        return all.Select(run => run.Figure(first, second).Times(run.Price.Samples / total)).Aggregate(Greek.Sum);
    }

    private Method MethodFor(int level, long samples) =>
        isConditioned ? new ConditionedMethod(Transform.None, [])
        : Aim is not null ? new SobolMethod(Aim.On(ladder[level]))
        : shiftAt is not null && samples < TransformChoice.SmallestBudget
            ? new SobolMethod(new Transform { Shift = shiftAt(level) })
        : Method.Auto;

    private Reading Take(int level, int number, PricingOptions options, long samples, Method? method) =>
        valuation.Take(ladder.Difference(level), options with
        {
            Method = method ?? MethodFor(level, samples),
            Samples = samples,
            Tolerance = null,
            RelativeTolerance = null,
            Seed = SideSeed.Of(options.Seed, (level * RunsPerLevel) + number),
        });
}
