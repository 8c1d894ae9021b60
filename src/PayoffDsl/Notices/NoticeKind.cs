namespace PayoffDsl;

/// <summary>What a <see cref="Notice"/> is about. Later versions add kinds, so allow for others.</summary>
public enum NoticeKind
{
    /// <summary>The run reached its limit of samples before its tolerance.</summary>
    ToleranceMissed,

    /// <summary>There are too few samples for an error bar.</summary>
    TooFewSamples,

    /// <summary>The payoff's variance is beyond the range of a double.</summary>
    Overflow,

    /// <summary>Few samples or none paid, or all were equal.</summary>
    RareEvent,

    /// <summary>A few samples make up much of the variance, of the price or of the Greeks that it names.</summary>
    HeavyTail,

    /// <summary>The payoff jumps in a way that the Greeks have to leave out.</summary>
    Jump,

    /// <summary>The payoff rises so steeply that hardly any path lands on the rise.</summary>
    SteepRise,

    /// <summary>Plain draws contradict some Greeks of a weighted plan.</summary>
    GreekUnreliable,

    /// <summary>Some Greeks could not be taken.</summary>
    GreekUnavailable,

    /// <summary>The payoff had one value on every draw of a search for a matrix.</summary>
    NothingToPair,

    /// <summary>The search found no matrix whose pairs beat independent draws.</summary>
    NoMatrixHelps,

    /// <summary>The matrix that the search found is worse than -I.</summary>
    WorseThanMirror,

    /// <summary>The variances that the search reports have a large error.</summary>
    RoughVariances,

    /// <summary>The price itself has a kink or a jump in some parameters, as it has at the strike on expiry.</summary>
    NoDerivative,

    /// <summary>A contract's levels move with the spots, so its delta is zero.</summary>
    NoDelta,

    /// <summary>The payoff jumps, and the Greeks include that. It only informs.</summary>
    JumpIncluded,

    /// <summary>A part of the price arises in a region that no sample reached.</summary>
    HiddenRegion,

    /// <summary>The time steps were priced as they are, and their bias is beyond the error bar or unknown.</summary>
    StepBias,

    /// <summary>A market's model does not meet some of its quotes. Small misses only inform.</summary>
    QuoteMissed,

    /// <summary>A rate or a volatility is so large that it may have been written as a percentage.</summary>
    LooksLikePercentage,

    /// <summary>A market was used with a small change, such as a repaired correlation. It only informs.</summary>
    MarketAmended,

    /// <summary>When a contract under a market is taken to have started. It is a warning if that looks wrong.</summary>
    Start,

    /// <summary>A contract pays something with no discount, so its cash flows cannot say when.</summary>
    Undiscounted,

    /// <summary>The price follows a learned rule for early exercise, and so is a bound. It only informs.</summary>
    ExerciseBound,

    /// <summary>That rule may lose more than the tolerance, or had too few paths to learn from.</summary>
    RoughRule,
}
