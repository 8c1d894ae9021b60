using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Greeks;
using PayoffDsl.Stepping;

namespace PayoffDsl;

/// <summary>How to price: the method, when to stop, and the seed.</summary>
public sealed record PricingOptions
{
    /// <summary>More threads than this only add memory.</summary>
    internal const int MostThreads = 1024;

    /// <summary>How the draws are made. The default is <see cref="Method.Auto"/>.</summary>
    public Method Method { get; init; } = Method.Auto;

    /// <summary>
    /// The number of samples, or with a tolerance the most that may be taken. A sample is one draw, or one antithetic
    /// pair. The default is 2^20, or 2^30 with a tolerance, and less for a payoff of high dimension.
    /// </summary>
    public long? Samples { get; init; }

    /// <summary>Stop once the standard error, with that of any time steps, is at most this.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Stop once the standard error is at most this fraction of the price. When <see cref="Tolerance"/> is set too,
    /// reaching either is enough.
    /// </summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>Fixes the result to the bit, whatever the number of threads. No value is special.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use. The default is one for each processor.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// For <see cref="MonteCarlo.Greeks(IPayoff, PricingOptions, CancellationToken)"/>: the parameters, such as
    /// <c>Model.Spot</c>, in which every Greek is differentiated once more.
    /// </summary>
    public IReadOnlyList<string> SecondOrder { get; init; } = [];

    internal int ThreadsToUse => Math.Min(Threads ?? Environment.ProcessorCount, MostThreads);

    /// <summary>Sets up a run.</summary>
    internal static PricingRun Start(
        IPayoff payoff, PricingOptions options, bool withGreeks, CancellationToken cancellationToken)
    {
        Budget budget = BudgetFor(payoff, options);
        cancellationToken.ThrowIfCancellationRequested();

        var workers = new WorkerPool(() => PayoffKernel.For(payoff), options.ThreadsToUse, cancellationToken);

        // A difference has no method of the user's to agree with. The run on one of its levels has all the checks.
        bool isChecked = payoff is not StepDifference;
        if (isChecked)
        {
            workers.CheckKernel(payoff, options.Seed, budget);
        }

        return new PricingRun(payoff, budget, options.Seed, workers)
        {
            Parameters = withGreeks ? workers.First.Kernel.DescribeParameters() : [],
            IsChecked = isChecked,
        };
    }

    /// <summary>Checks the options, and returns when a run with them stops.</summary>
    internal static Budget BudgetFor(IPayoff payoff, PricingOptions options)
    {
        ArgumentNullException.ThrowIfNull(payoff);
        Check(!(options.Threads < 1), options.Threads, "Threads must be at least 1", "for one on each processor");
        _ = options.Method
            ?? throw new ArgumentException("Method is null. Leave it unset for the default.", nameof(options));
        int dimension = KernelLimits.CheckDimension(payoff.Dimension);
        bool samplesFit = options.Samples is null or (>= 1 and <= Budget.MostSamples);
        Check(samplesFit, options.Samples, "Samples must be from 1 to 2^44", "for the default");
        CheckTolerance(options.Tolerance, nameof(Tolerance));
        CheckTolerance(options.RelativeTolerance, nameof(RelativeTolerance));
        return new Budget(options.Samples, options.Tolerance, options.RelativeTolerance, dimension);

        static void CheckTolerance(double? tolerance, string name) => Check(
            tolerance is null or (> 0 and < double.PositiveInfinity),
            tolerance,
            $"{name} must be positive and finite",
            "to take a fixed number of samples");

        static void Check(bool holds, object? value, string rule, string ifNull)
        {
            if (!holds)
            {
                throw new ArgumentOutOfRangeException(nameof(options), value, $"{rule}, or null {ifNull}.");
            }
        }
    }
}
