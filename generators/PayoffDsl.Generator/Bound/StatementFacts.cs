using System.Runtime.CompilerServices;

namespace PayoffDsl.Generator.Bound;

/// <summary>Where each statement lies, which exits leave it, and which variables matter outside it.</summary>
internal sealed class StatementFacts
{
    private readonly Dictionary<BoundStatement, (int Start, int End, int[] Exits)> statements = new(new ByReference());
    private readonly int[] firstMention, lastMention;
    private int position;

    public StatementFacts(BoundBody body)
    {
        firstMention = new int[body.VariableCount];
        lastMention = new int[body.VariableCount];
        foreach (BoundStatement statement in body.Statements)
        {
            Number(statement);
        }
    }

    /// <summary>The labels outside the statement that it may jump to.</summary>
    public int[] Exits(BoundStatement statement) => statements[statement].Exits;

    /// <summary>Whether a variable is mentioned before the first of these statements or after the last.</summary>
    public bool Escapes(int variable, BoundStatement first, BoundStatement last) =>
        firstMention[variable] < statements[first].Start || lastMention[variable] > statements[last].End;

    /// <summary>Lists the variables that the statement assigns and that matter outside it.</summary>
    public List<Variable> Changes(BoundStatement statement) =>
    [
        .. StatementWalker.Flatten([statement]).Select(StatementWalker.Assigned).OfType<Variable>().Distinct()
            .Where(variable => Escapes(variable.Id, statement, statement)),
    ];

    private int[] Number(BoundStatement statement)
    {
        int start = ++position;
        IEnumerable<Variable> read = statement.Read();
        foreach (Variable variable in statement.Assigned() is { } target ? read.Append(target) : read)
        {
            firstMention[variable.Id] = firstMention[variable.Id] == 0 ? start : firstMention[variable.Id];
            lastMention[variable.Id] = start;
        }

        int? own = (statement as BoundRegion)?.Label ?? (statement as BoundLoop)?.Label;
        int[] exits = statement is BoundExit exit
            ? [exit.Label]
            : [.. statement.Children().SelectMany(Number).Distinct().Where(label => label != own)];
        statements[statement] = (start, position, exits);
        return exits;
    }

    private sealed class ByReference : IEqualityComparer<BoundStatement>
    {
        public bool Equals(BoundStatement x, BoundStatement y) => ReferenceEquals(x, y);

        public int GetHashCode(BoundStatement obj) => RuntimeHelpers.GetHashCode(obj);
    }
}
