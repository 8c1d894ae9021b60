using System.Numerics;
using static System.FormattableString;

namespace PayoffDsl.Pricing.Engine;

/// <summary>When a run stops: its limit of samples, and its tolerances.</summary>
internal sealed class Budget(long? samples, double? absolute, double? relative, int dimension)
{
    /// <summary>Keeps every position in the stream of normals within a 64-bit integer.</summary>
    public const long MostSamples = 1L << 44;

    // A fraction of a second, and with a tolerance about a minute, on a payoff of a dozen dates.
    private const long DefaultSamples = 1L << 20;
    private const long DefaultLimit = 1L << 30;

    // The defaults shrink with the dimension, so that they never mean hours.
    private const long DefaultNormals = 1L << 30;
    private const long DefaultLimitOfNormals = 1L << 35;

    /// <summary>The number of samples to take, or with a tolerance the most.</summary>
    public long Limit => samples ?? (HasTolerance
        ? Math.Min(DefaultLimit, DefaultLimitOfNormals / Normals)
        : Math.Min(DefaultSamples, DefaultNormals / Normals));

    public bool HasTolerance => absolute is not null || relative is not null;

    private long Normals => BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, dimension));

    /// <summary>The standard error that is good enough at this price; zero when there is no tolerance.</summary>
    public double Target(double price) => Math.Max(absolute ?? 0, (relative ?? 0) * Math.Abs(price));

    /// <summary>Whether there is a tolerance that an error does not meet, as NaN does not.</summary>
    public bool IsShort(double price, double error) => HasTolerance && !(error <= Target(price));

    /// <summary>Returns the warning for a run that ended short of its tolerance, or null.</summary>
    public Notice? Shortfall(Summary found) => IsShort(found.Price, found.StandardError)
        ? new Notice(
            NoticeKind.ToleranceMissed,
            Invariant($"The tolerance was not reached within the limit of {Limit:N0} samples: the standard error is ")
                + Invariant($"{found.StandardError:G3}, and {Target(found.Price):G3} was asked for."),
            "Raise Samples or the tolerance.")
        : null;
}
