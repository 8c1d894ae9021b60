namespace PayoffDsl.Cli;

/// <summary>
/// A row on its way to a result. It has one from the start if it is bad, or an earlier run finished it.
/// </summary>
/// <param name="Number">Its place among the book's trades.</param>
/// <param name="Row">Its cells.</param>
/// <param name="Entry">What they say.</param>
/// <param name="Journal">Where finished rows are kept.</param>
internal sealed record RowTask(int Number, SheetRow Row, BookEntry Entry, Journal Journal)
{
    public TradeOutcome? Outcome { get; private init; } = Entry.Fault ?? Journal.Find(Number, Entry.Trade!);

    public RowTask Finish(TradeOutcome outcome)
    {
        Journal.Keep(Number, Entry.Trade!, outcome);
        return this with { Outcome = outcome };
    }
}
