using System.Globalization;
using PayoffDsl.Pricing.Engine;

namespace PayoffDsl;

/// <summary>A price, its error bar, and how it was reached.</summary>
public sealed record Estimate
{
    internal Estimate()
    {
    }

    /// <summary>The estimate of the payoff's mean.</summary>
    public double Price { get; init; }

    /// <summary>The estimated standard deviation of <see cref="Price"/>. It is infinite after one sample.</summary>
    public double StandardError { get; init; }

    /// <summary>The part of <see cref="StandardError"/> that is the noise of the <see cref="Samples"/>.</summary>
    public double SamplingError => StepError > 0
        ? Math.Sqrt(Math.Max(0, (StandardError - StepError) * (StandardError + StepError)))
        : StandardError;

    /// <summary>
    /// The other part: the error of the correction that took the price to the limit of short time steps. It is zero if
    /// there was none. The squares of the two parts add up to that of the whole.
    /// </summary>
    public double StepError { get; internal init; }

    /// <summary>The number of draws, or antithetic pairs, in the price.</summary>
    public long Samples { get; init; }

    /// <summary>The number of paths on which the payoff was evaluated, those of any search or pilot included.</summary>
    public long Evaluations { get; init; }

    /// <summary>The variance per sample: <see cref="Samples"/> times the square of the standard error.</summary>
    public double Variance => Samples * StandardError * StandardError;

    /// <summary>The variance of the payoff on one plain draw, as estimated from this run.</summary>
    public double CrudeVariance { get; init; }

    /// <summary>How many times more evaluations <see cref="Method.Crude"/> would need for the same error.</summary>
    public double Gain => CrudeVariance > 0 ? CrudeVariance / (Evaluations * StandardError * StandardError) : 1;

    /// <summary>
    /// The method that was used, with whatever was chosen and fitted for this payoff. Its text says what that was.
    /// Pass it as <see cref="PricingOptions.Method"/> to price a bumped payoff on the same draws, with no new pilot.
    /// </summary>
    public Method Plan { get; init; } = Method.Crude;

    /// <summary>For a contract that can be stopped early, the side of the true price that this one bounds.</summary>
    public BoundSide Bound { get; internal init; }

    /// <summary>
    /// For such a contract, the chance of a stop on each date that it asks about. A portfolio's legs follow each other.
    /// </summary>
    public IReadOnlyList<ExerciseChance> Exercises { get; internal init; } = [];

    /// <summary>What to know about the price or its error bar. Usually empty.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of the <see cref="Notices"/> that are reasons for doubt.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    internal long DegreesOfFreedom { get; init; }

    /// <summary>What the error of a sum of estimates on one seed is found from, if the method gives it.</summary>
    internal ScrambleErrors? Scrambles { get; init; }

    private string Parts => StepError > 0
        ? FormattableString.Invariant($"{SamplingError:G2} from sampling and {StepError:G2} from time steps, ")
        : "";

    /// <summary>Returns an interval that holds the true price with the given probability, by Student's t.</summary>
    /// <param name="level">The probability, between 0 and 1.</param>
    public (double Low, double High) ConfidenceInterval(double level = 0.95)
    {
        if (level is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(level), level, "A confidence level must be between 0 and 1, such as 0.95.");
        }

        double halfWidth = StandardError * StudentQuantile.TwoSided(level, Math.Max(1, DegreesOfFreedom));
        return (Price - halfWidth, Price + halfWidth);
    }

    /// <summary>Compares the figures, the warnings and the description of the plan.</summary>
    public bool Equals(Estimate? other) =>
        other is not null && Figures().Equals(other.Figures()) && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures().GetHashCode();

    /// <summary>Returns the price, its standard error, the plan and any warnings.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{ErrorBar.Format(Price, StandardError)} ({Parts}{Samples:N0} samples, {Plan})") +
        string.Concat(Warnings.Select(warning => $"{Environment.NewLine}Warning: {warning}"));

    /// <summary>Returns it with other notices, and their warnings.</summary>
    internal Estimate With(IEnumerable<Notice> notices) =>
        this with { Notices = [.. notices], Warnings = Notice.WarningsOf(notices) };

    private (double, double, long, long, double, long, string) Figures() =>
        (Price, StandardError, Samples, Evaluations, CrudeVariance, DegreesOfFreedom, Plan.ToString());
}
