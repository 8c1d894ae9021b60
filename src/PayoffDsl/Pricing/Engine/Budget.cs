using System.Globalization;
using System.Numerics;

namespace PayoffDsl;

/// <summary>When a run stops: the checked sample limit and tolerances.</summary>
internal sealed class Budget
{
    /// <summary>Keeps every position in the stream of normals within a 64-bit integer.</summary>
    public const long MostSamples = 1L << 44;

    private const long DefaultSamples = 1L << 20;
    private const long DefaultLimit = 1L << 30;

    // The defaults shrink with the dimension, so that they never mean hours.
    private const long DefaultNormals = 1L << 30;
    private const long DefaultLimitOfNormals = 1L << 35;

    private readonly double? absolute;
    private readonly double? relative;

    public Budget(PricingOptions options, int dimension)
    {
        if (options.Samples is < 1 or > MostSamples)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), options.Samples, "Samples must be from 1 to 2^44, or null for the default.");
        }

        absolute = CheckTolerance(options.Tolerance, nameof(options.Tolerance));
        relative = CheckTolerance(options.RelativeTolerance, nameof(options.RelativeTolerance));
        long normals = BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, dimension));
        Limit = options.Samples ?? (HasTolerance
            ? Math.Min(DefaultLimit, DefaultLimitOfNormals / normals)
            : Math.Min(DefaultSamples, DefaultNormals / normals));

        static double? CheckTolerance(double? tolerance, string name) =>
            tolerance is null or (> 0 and < double.PositiveInfinity)
                ? tolerance
                : throw new ArgumentOutOfRangeException(
                    nameof(options),
                    tolerance,
                    $"{name} must be positive and finite, or null to take a fixed number of samples.");
    }

    /// <summary>The number of samples to take, or with a tolerance the most.</summary>
    public long Limit { get; }

    public bool HasTolerance => absolute is not null || relative is not null;

    /// <summary>The standard error that is good enough at this price; zero when there is no tolerance.</summary>
    public double Target(double price) => Math.Max(absolute ?? 0, (relative ?? 0) * Math.Abs(price));

    /// <summary>Returns the warning for a run that ended short of its tolerance, or null.</summary>
    public string? Shortfall(Estimate estimate) => HasTolerance && !(estimate.StandardError <= Target(estimate.Price))
        ? string.Create(
            CultureInfo.InvariantCulture,
            $"The tolerance was not reached within the limit of {Limit:N0} samples: the standard error is " +
            $"{estimate.StandardError:G3}, and {Target(estimate.Price):G3} was asked for. " +
            $"Raise Samples or the tolerance.")
        : null;
}
