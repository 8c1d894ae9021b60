namespace PayoffDsl.Cli;

/// <summary>Writes a book's results as they come.</summary>
internal interface IBookWriter
{
    void Write(PricedRow priced);

    void Finish()
    {
    }
}
