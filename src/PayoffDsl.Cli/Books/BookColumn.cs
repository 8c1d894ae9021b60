namespace PayoffDsl.Cli;

/// <summary>A column of a book.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Title">Its header.</param>
/// <param name="Parameter">The parameter that it sets, or null if it is only carried to the output.</param>
internal sealed record BookColumn(int Index, string Title, string? Parameter)
{
    public bool IsId => IsIdTitle(Title);

    public static bool IsIdTitle(string title) => Names.Key(title) == "id";

    public override string ToString() =>
        Invariant($"column {Index + 1}") + (Title.Length > 0 ? $" ({Terminal.OneLine(Title)})" : "");
}
