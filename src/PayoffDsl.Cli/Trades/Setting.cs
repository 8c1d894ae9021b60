namespace PayoffDsl.Cli;

/// <summary>The text given for a parameter, in an option or a cell.</summary>
internal sealed record Setting(string Text, Notation Notation)
{
    /// <summary>The contents of the file that the text names, if it names one.</summary>
    public LabelledMatrix? Matrix { get; init; }
}
