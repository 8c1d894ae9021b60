namespace PayoffDsl.Cli;

/// <summary>A trade's result, or the reason that it has none.</summary>
/// <param name="Result">Null if it failed.</param>
/// <param name="Error">Null if it was priced.</param>
/// <param name="Parameter">The parameter at fault, if that is known.</param>
internal sealed record TradeOutcome(TradeResult? Result, string? Error, string? Parameter)
{
    public static TradeOutcome Failed(Exception error) =>
        new(null, Failure.Describe(error), (error as InputException)?.Parameter);
}
