using System.Runtime.CompilerServices;
using PayoffDsl.Multilevel;
using PayoffDsl.Pricing;
using PayoffDsl.Scenarios;
using PayoffDsl.Stopping;

namespace PayoffDsl;

/// <summary>Prices payoffs, and takes their Greeks, by simulation.</summary>
public static class MonteCarlo
{
    /// <summary>Estimates the mean of a payoff over standard normal draws.</summary>
    /// <param name="payoff">The discounted payoff.</param>
    /// <param name="options">The method, the budget and the seed, or null for the defaults.</param>
    /// <param name="progress">Told the estimate so far, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, or the method is for another dimension.
    /// </exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    public static Estimate Price(
        IPayoff payoff,
        PricingOptions? options = null,
        IProgress<PricingProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Value(payoff, options ?? new(), withGreeks: false, progress, cancellationToken).Price;

    /// <inheritdoc cref="Price(IPayoff, PricingOptions, IProgress{PricingProgress}, CancellationToken)"/>
    public static Estimate Price(IPayoff payoff, PricingOptions? options, CancellationToken cancellationToken) =>
        Price(payoff, options, null, cancellationToken);

    /// <inheritdoc cref="Price(IPayoff, PricingOptions, IProgress{PricingProgress}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)] // Or `new() { Seed = 1 }` would be taken for a token.
    public static Estimate Price(IPayoff payoff, CancellationToken cancellationToken) =>
        Price(payoff, null, null, cancellationToken);

    /// <summary>Estimates the price, and its derivative in every parameter, also where the payoff jumps.</summary>
    /// <param name="payoff">A payoff declared with <see cref="PayoffAttribute"/>.</param>
    /// <param name="options">As for a price. A tolerance applies to the price, not to the Greeks.</param>
    /// <param name="progress">Told the estimate of the price so far, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range or names no parameter, or the method is for another dimension.
    /// </exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    /// <exception cref="NotSupportedException">The payoff implements <see cref="IPayoff"/> by hand.</exception>
    public static Risk Greeks(
        IPayoff payoff,
        PricingOptions? options = null,
        IProgress<PricingProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Value(payoff, options ?? new(), withGreeks: true, progress, cancellationToken).Risk!;

    /// <inheritdoc cref="Greeks(IPayoff, PricingOptions, IProgress{PricingProgress}, CancellationToken)"/>
    public static Risk Greeks(IPayoff payoff, PricingOptions? options, CancellationToken cancellationToken) =>
        Greeks(payoff, options, null, cancellationToken);

    /// <inheritdoc cref="Greeks(IPayoff, PricingOptions, IProgress{PricingProgress}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static Risk Greeks(IPayoff payoff, CancellationToken cancellationToken) =>
        Greeks(payoff, null, null, cancellationToken);

    /// <summary>Estimates the present value of what a contract pays on each of its dates.</summary>
    /// <param name="payoff">A contract under a model or a market.</param>
    /// <param name="options">As for a price. A tolerance applies to the price, not to the flows.</param>
    /// <param name="progress">Told the estimate of the price so far, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The payoff has no dates, or an option is out of range.</exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    public static CashFlowSchedule CashFlows(
        IPayoff payoff,
        PricingOptions? options = null,
        IProgress<PricingProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        ContractUnderModel terms = payoff as ContractUnderModel ?? throw new ArgumentException(
            $"{payoff.GetType().Name} has no dates, and so no cash flows. Write it as a contract, with Dates and " +
            "Evaluate(Scenario s), and pass contract.Under(model).",
            nameof(payoff));
        double[] times = terms.OwnDates;
        var flows = new ContractUnderModel(terms.Contract, terms.Model, times);
        Reading found = Value(flows, (options ?? new()) with { SecondOrder = [] }, true, progress, cancellationToken);
        return new(times, found.Risk!, terms.Parts.All(part => part.Contract is ICheckedContract));
    }

    /// <summary>
    /// Brackets the true price of a contract that can be stopped early. One side is its price under the learned rule.
    /// The other adds the most that a better rule could gain, by duality. With no such right, both are the price.
    /// </summary>
    /// <param name="payoff">A contract under a model or a market.</param>
    /// <param name="options">As for a price. A tolerance applies to that, not to the gap.</param>
    /// <param name="cancellationToken">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="InvalidOperationException">The contract asks a question that no rule could answer.</exception>
    /// <exception cref="NonFinitePayoffException">The payoff returned NaN or an infinity.</exception>
    public static (Estimate Lower, Estimate Upper) Bounds(
        IPayoff payoff, PricingOptions? options = null, CancellationToken cancellationToken = default)
    {
        ExerciseRun? rules = ExerciseRun.For(payoff, options ??= new(), cancellationToken);
        Estimate price = Value(payoff, rules, options, withGreeks: false, null, cancellationToken).Price;
        return rules is null ? (price, price) : new PriceBounds(rules, price).Find();
    }

    private static Reading Value(
        IPayoff payoff,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellationToken)
    {
        ExerciseRun? rules = ExerciseRun.For(payoff, options, cancellationToken);
        return Value(payoff, rules, options, withGreeks, progress, cancellationToken);
    }

    private static Reading Value(
        IPayoff payoff,
        ExerciseRun? rules,
        PricingOptions options,
        bool withGreeks,
        IProgress<PricingProgress>? progress,
        CancellationToken cancellationToken)
    {
        Reading found = Valuation.Of(rules?.Terms ?? payoff, options, withGreeks, progress, cancellationToken);
        return (rules?.Complete(found) ?? found).After((payoff as ContractUnderModel)?.Notices ?? []);
    }
}
