namespace PayoffDsl.Generator.Ir;

/// <summary>Something computed once and never changed: the IR is in static single-assignment form.</summary>
internal class Value(DataType type) : Vertex
{
    public DataType Type { get; } = type;

    /// <summary>The user's name for it. A named value gets a statement of its own.</summary>
    public string? Name { get; set; }

    /// <summary>A name to use if it needs one.</summary>
    public string? Hint { get; set; }

    /// <summary>Whether it may differ between the lanes that are running.</summary>
    public bool Varies { get; set; }

    /// <summary>The node that gives it, or null for a constant.</summary>
    public Node? Definition { get; init; }

    /// <summary>Whether it is a loop's index or carried value, as the loop's body sees it.</summary>
    public bool IsLoopVariable { get; init; }

    /// <summary>The block in which it comes into scope, or null for a constant.</summary>
    public Block? Block => IsLoopVariable ? ((Loop)Definition!).Body : Definition?.Parent;

    public Instruction? Instruction => Definition as Instruction;

    public string Label => Name ?? Hint ?? "term";

    public bool IsUndefined => this is Constant { Literal: null };

    public static bool operator ==(Value? left, Value? right) => Equals(left, right);

    public static bool operator !=(Value? left, Value? right) => !Equals(left, right);

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => base.GetHashCode();

    /// <summary>Names an instruction's result unless it has a name or a hint already, and returns it.</summary>
    public Value NameIfNameless(string? name, string? hint)
    {
        if (this is { Instruction: not null, Name: null, Hint: null })
        {
            (Name, Hint) = (name, hint);
        }

        return this;
    }

    /// <summary>Gives another value this one's names and variability, and returns it.</summary>
    public Value CopyTraitsTo(Value other)
    {
        (other.Name, other.Hint, other.Varies) = (Name, Hint, Varies);
        return other;
    }
}
