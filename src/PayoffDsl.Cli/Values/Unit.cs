namespace PayoffDsl.Cli;

/// <summary>What a header says of the bare numbers below it.</summary>
internal enum Unit
{
    None,
    Percent,
    BasisPoints,
    Thousands,
    Millions,
    Days,
    Weeks,
    Months,
}
