namespace PayoffDsl.Cli;

/// <summary>What the cells of a column, or of a whole book, show about how their numbers are written.</summary>
internal sealed class DecimalEvidence
{
    private readonly HashSet<char> marks = [];

    /// <summary>The decimal mark, if there is one that every telling cell agrees on.</summary>
    public char? Mark => marks.Count == 1 ? marks.First() : null;

    public bool ShowsComma => marks.Contains(',');

    /// <summary>Whether a cell may have commas between its thousands.</summary>
    public bool GroupsWithCommas { get; private set; }

    /// <summary>Whether a cell surely has points between its thousands.</summary>
    public bool GroupsWithPoints { get; private set; }

    /// <param name="cell">The text.</param>
    /// <param name="depth">0 for a number, 1 for a list and 2 for a matrix.</param>
    public void Observe(string cell, int depth)
    {
        if (!cell.AsSpan().ContainsAny('.', ','))
        {
            return;
        }

        if (depth > 0)
        {
            marks.UnionWith(WrittenList.DecimalMarks(cell, isMatrix: depth > 1));
        }
        else if (WrittenNumber.Parse(cell) is { } number)
        {
            GroupsWithCommas |= number.GroupsWithCommas;
            if (number.DecimalMark is { } mark)
            {
                marks.Add(mark);
                GroupsWithPoints |= number.GroupsWithPoints;
            }
        }
    }

    public void Add(DecimalEvidence other)
    {
        marks.UnionWith(other.marks);
        GroupsWithCommas |= other.GroupsWithCommas;
        GroupsWithPoints |= other.GroupsWithPoints;
    }
}
