namespace PayoffDsl.Cli;

/// <summary>The flags that say how files are written.</summary>
internal static class ReadingFlags
{
    public static ReadingOptions Read(Request request)
    {
        bool? dayFirst = ReadDateOrder(request.Get(Options.DateOrder));
        return new()
        {
            Encoding = request.Get(Options.Encoding),
            Delimiter = ReadDelimiter(request.Get(Options.Delimiter)),
            DecimalMark = ReadDecimalMark(request.Get(Options.Decimal)),
            DayFirst = dayFirst,
            Today = request.Get(Options.Today) is not { } today ? null
                : WrittenDate.TryRead(today, new() { DayFirst = dayFirst, IsOrderStated = dayFirst is not null })
                    ?? throw new InputException(
                        $"--today takes a date such as 2027-01-05, but got {Failure.Quote(today)}."),
        };
    }

    private static char? ReadDelimiter(string? text) => text switch
    {
        null => null,
        "tab" or "\\t" => '\t',
        [not ('"' or '\r' or '\n' or ' ') and var single] => single,
        _ => throw new InputException(
            $"--delimiter takes 'tab' or one mark such as ';', but got {Failure.Quote(text)}."),
    };

    private static char? ReadDecimalMark(string? text) => text?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "dot" or "." => '.',
        "comma" or "," => ',',
        _ => throw new InputException($"--decimal takes 'point' or 'comma', but got {Failure.Quote(text)}."),
    };

    private static bool? ReadDateOrder(string? text) => text is null ? null : Names.Letters(text) switch
    {
        "dmy" or "dayfirst" or "day" => true,
        "mdy" or "monthfirst" or "month" => false,
        _ => throw new InputException($"--date-order takes 'dmy' or 'mdy', but got {Failure.Quote(text)}."),
    };
}
