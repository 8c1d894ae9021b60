namespace PayoffDsl;

/// <summary>Who has a right to stop a contract.</summary>
public enum ExerciseParty
{
    /// <summary>The one who is paid, and who makes the value as high as possible.</summary>
    Holder,

    /// <summary>The one who pays, and who makes it as low as possible.</summary>
    Issuer,
}
