using PayoffDsl.Annealing.Charts;
using static System.FormattableString;

namespace PayoffDsl;

/// <summary>How <see cref="Annealer"/> searches. The defaults need no tuning.</summary>
public sealed record AnnealingOptions
{
    /// <summary>The largest dimension for the schedules that take O(N^3) time on each step.</summary>
    internal const int MaxChartDimension = 1024;

    private const int MaxBatchSize = 1 << 20;
    private const int LeastAveragingBatch = 16;
    private const double MaxStepOrHeat = 1e6;

    /// <summary>
    /// The iteration of the paper's main theorem: 10,000 steps from -I in the exponential chart, one draw to a step.
    /// Its objective is divided by the variance and its heat is small. For the printed constants, set
    /// <see cref="Normalize"/> to false and <see cref="Heat"/> to 4.
    /// </summary>
    public static AnnealingOptions Paper { get; } = new()
    {
        Schedule = AnnealingSchedule.FangGongQian,
        Chart = AnnealingChart.Exponential,
        Iterations = 10_000,
        BatchSize = 1,
    };

    /// <summary>Fixes the result to the bit. No value is special.</summary>
    public long Seed { get; init; }

    /// <summary>The algorithm.</summary>
    public AnnealingSchedule Schedule { get; init; }

    /// <summary>The coordinates in which steps are taken.</summary>
    public AnnealingChart Chart { get; init; }

    /// <summary>The number of steps. The default search shares them between its starts, and may need fewer.</summary>
    public int Iterations { get; init; } = 6400;

    /// <summary>
    /// The pairs behind each step. The default search takes more in its later rounds, and for a payoff that seldom
    /// pays.
    /// </summary>
    public int BatchSize { get; init; } = 32;

    /// <summary>The factor b on every step.</summary>
    public double StepSize { get; init; } = 1;

    /// <summary>
    /// The power γ at which steps shrink. Null means 0.6 for <see cref="AnnealingSchedule.RobbinsMonro"/> and 0.5 for
    /// <see cref="AnnealingSchedule.FangGongQian"/>. The other schedules have none.
    /// </summary>
    public double? StepExponent { get; init; }

    /// <summary>
    /// The heat d, as a multiple of the payoff's variance. The theorem is sure of convergence from 4 up.
    /// </summary>
    public double Heat { get; init; } = 0.001;

    /// <summary>
    /// Whether the objective is divided by the payoff's variance, so that steps do not depend on its units. The
    /// default search always divides.
    /// </summary>
    public bool Normalize { get; init; } = true;

    /// <summary>
    /// The matrix to start from, or null for -I. The paper's schedules stay in its component of the group. The
    /// default search adds it to its own starts.
    /// </summary>
    public Antithetic? Start { get; init; }

    internal double Exponent => StepExponent ?? (Schedule == AnnealingSchedule.RobbinsMonro ? 0.6 : 0.5);

    /// <summary>Throws for the first option that is out of its range, or does not fit the payoff's dimension.</summary>
    internal void Validate(int dimension)
    {
        Require(Enum.IsDefined(Schedule), nameof(Schedule), Schedule, "a member of AnnealingSchedule");
        Require(Enum.IsDefined(Chart), nameof(Chart), Chart, "a member of AnnealingChart");
        Require(Iterations > 0, nameof(Iterations), Iterations, "at least 1");
        bool averages = Schedule is AnnealingSchedule.Adaptive or AnnealingSchedule.Continuous;
        int leastBatch = averages ? LeastAveragingBatch : 1;
        Require(
            BatchSize >= leastBatch && BatchSize <= MaxBatchSize,
            nameof(BatchSize),
            BatchSize,
            Invariant($"from {leastBatch} to {MaxBatchSize} for the {Schedule} schedule"));
        Require(StepSize is > 0 and <= MaxStepOrHeat, nameof(StepSize), StepSize, "in (0, 1e6]");

        bool needsHeat = Schedule is not (AnnealingSchedule.Adaptive or AnnealingSchedule.RobbinsMonro);
        Require(
            Heat <= MaxStepOrHeat && (needsHeat ? Heat > 0 : Heat >= 0),
            nameof(Heat),
            Heat,
            needsHeat ? $"in (0, 1e6] for the {Schedule} schedule (RobbinsMonro has no heat)" : "in [0, 1e6]");

        (bool holds, string range) = Schedule switch
        {
            AnnealingSchedule.RobbinsMonro => (Exponent is > 0.5 and <= 1, "in (0.5, 1]"),
            AnnealingSchedule.FangGongQian => (Exponent is > 0 and < 1, "in (0, 1)"),
            _ => (StepExponent is null, "null"),
        };
        Require(holds, nameof(StepExponent), Exponent, $"{range} for the {Schedule} schedule");
        ValidateDimension(dimension);
    }

    private void ValidateDimension(int dimension)
    {
        if (Start is not null && Start.Dimension != dimension)
        {
            throw new ArgumentException(
                Invariant($"AnnealingOptions.Start has dimension {Start.Dimension}, but the payoff has {dimension}. ") +
                "Start from a matrix that was found for a payoff of the same dimension.");
        }

        if (Schedule != AnnealingSchedule.Adaptive && dimension > MaxChartDimension && Start?.Subspace is null)
        {
            throw new ArgumentException(
                Invariant($"A dimension of {dimension} is too large for the dense matrices of the {Schedule} ") +
                Invariant($"schedule: the limit is {MaxChartDimension}. The default options search in a subspace."),
                nameof(dimension));
        }
    }

    private static void Require(bool holds, string name, object value, string range)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(
                name, Invariant($"AnnealingOptions.{name} must be {range}, but is {value}."));
        }
    }
}
