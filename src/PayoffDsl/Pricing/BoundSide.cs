namespace PayoffDsl;

/// <summary>
/// On which side of the true price an estimate lies, when it follows a learned rule for early exercise.
/// </summary>
public enum BoundSide
{
    /// <summary>No rule was needed, so it estimates the price itself.</summary>
    None,

    /// <summary>A better rule could only raise it, as for a holder's right.</summary>
    Lower,

    /// <summary>A better rule could only lower it, as for an issuer's right.</summary>
    Upper,

    /// <summary>There are rights that pull both ways.</summary>
    Either,
}
