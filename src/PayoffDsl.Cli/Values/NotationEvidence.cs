namespace PayoffDsl.Cli;

/// <summary>What the cells of a column, or of a whole file, show about how numbers and dates are written.</summary>
internal sealed class NotationEvidence
{
    private readonly HashSet<char> marks = [];
    private readonly HashSet<bool> daysFirst = [];
    private bool groupsWithCommas, groupsWithPoints;

    /// <summary>Whether the day comes first, if every telling date agrees.</summary>
    public bool? DayFirst => daysFirst.Count == 1 ? daysFirst.First() : null;

    private char? Mark => marks.Count == 1 ? marks.First() : null;

    public static NotationEvidence Of(IEnumerable<NotationEvidence> parts)
    {
        var whole = new NotationEvidence();
        foreach (NotationEvidence part in parts)
        {
            whole.marks.UnionWith(part.marks);
            whole.daysFirst.UnionWith(part.daysFirst);
            whole.groupsWithCommas |= part.groupsWithCommas;
            whole.groupsWithPoints |= part.groupsWithPoints;
        }

        return whole;
    }

    /// <param name="cell">The text.</param>
    /// <param name="depth">0 for a number, 1 for a list and 2 for a matrix.</param>
    public void ObserveNumbers(string cell, int depth)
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
            groupsWithCommas |= number.GroupsWithCommas;
            if (number.DecimalMark is { } mark)
            {
                marks.Add(mark);
                groupsWithPoints |= number.GroupsWithPoints;
            }
        }
    }

    public void ObserveDates(string cell) => daysFirst.UnionWith(WrittenDate.OrdersShown(cell));

    /// <summary>
    /// The flags were given with the book in mind, so in another file they settle only what it leaves open.
    /// </summary>
    public ReadingOptions Unless(ReadingOptions stated) => stated with
    {
        DecimalMark = Mark is null ? stated.DecimalMark : null,
        DayFirst = DayFirst is null ? stated.DayFirst : null,
    };

    /// <summary>A column is read in the light of its own cells, and then of the whole file's.</summary>
    public Notation Settle(NotationEvidence whole, bool looksPlain, ReadingOptions stated) => new()
    {
        DecimalMark = stated.DecimalMark ?? Mark ?? whole.Mark,
        IsStated = stated.DecimalMark is not null,
        AssumesPoint = looksPlain && !whole.marks.Contains(','),
        DoubtsPoint = looksPlain && stated.DecimalMark is null && !whole.groupsWithPoints,
        GroupsWithCommas = whole.groupsWithCommas,
        DayFirst = stated.DayFirst ?? DayFirst ?? whole.DayFirst,
        IsOrderStated = stated.DayFirst is not null,
        Today = stated.Today,
    };
}
