namespace PayoffDsl.Cli;

/// <summary>The text given for a parameter, in an option or a cell.</summary>
internal sealed record Setting(string Text, NumberConvention Convention);
