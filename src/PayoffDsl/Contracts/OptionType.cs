namespace PayoffDsl.Contracts;

/// <summary>
/// Which way an option pays. Its value is the sign of the payoff: <c>max(0, (int)type * (spot - strike))</c>.
/// </summary>
public enum OptionType
{
    /// <summary>Pays what the underlying ends below the strike.</summary>
    Put = -1,

    /// <summary>Pays what the underlying ends above the strike.</summary>
    Call = 1,
}
