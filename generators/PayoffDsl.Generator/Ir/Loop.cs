namespace PayoffDsl.Generator.Ir;

/// <summary>A value that a loop carries from one step to the next. The body yields its next value.</summary>
internal sealed class Carried(Loop loop, Value initial)
{
    public Value Initial { get; set; } = initial;

    /// <summary>Its value at the start of a step.</summary>
    public Value Current { get; } = new(initial.Type) { Definition = loop, IsLoopVariable = true };

    /// <summary>Its value after the last step.</summary>
    public Value Final { get; } = new(initial.Type) { Definition = loop };
}

/// <summary>
/// Repeats its body while its index passes the test against its end and any lane is still running. All lanes share
/// the index, so a lane that leaves early just sits out the remaining steps.
/// </summary>
internal sealed class Loop : Node
{
    public Loop(Value start, Op test, Value? end, int step)
    {
        (Start, Test, End, Step) = (start, test, end, step);
        Body = new Block(this);
        Blocks = [Body];
        Index = new Value(DataType.Int) { Definition = this, IsLoopVariable = true };
        Stop = new Value(DataType.Int) { Definition = this };
    }

    public Value Start { get; private set; }

    public Op Test { get; }

    /// <summary>Null when only <see cref="Running"/> ends the loop.</summary>
    public Value? End { get; private set; }

    public int Step { get; }

    public Block Body { get; }

    public Value Index { get; }

    /// <summary>The index after the last step.</summary>
    public Value Stop { get; }

    public List<Carried> Carried { get; } = [];

    /// <summary>The carried value that holds for the lanes that have not left, or null when none can leave.</summary>
    public Value? Running { get; set; }

    /// <summary>Whether it counts up in ones to a known end.</summary>
    public bool CountsUp => End is not null && Step == 1 && Test is Op.Less or Op.LessOrEqual;

    public override IEnumerable<Value> Inputs => [.. Bounds, .. Carried.Select(carried => carried.Initial)];

    public IEnumerable<Value> Bounds => End is null ? [Start] : [Start, End];

    public override IEnumerable<Value> Outputs => [Stop, .. Carried.Select(carried => carried.Final)];

    public IEnumerable<Value> Variables => [Index, .. Carried.Select(carried => carried.Current)];

    public override Block[] Blocks { get; }

    public override void ReplaceInputs(Func<Value, Value> replace)
    {
        Start = replace(Start);
        End = End is null ? null : replace(End);
        Carried.ForEach(carried => carried.Initial = replace(carried.Initial));
    }

    public Carried Carry(Value initial, string? name = null)
    {
        var carried = new Carried(this, initial);
        carried.Current.Name = carried.Final.Name = name;
        Carried.Add(carried);
        return carried;
    }

    public void RemoveCarried(Func<int, bool> remove)
    {
        for (int i = Carried.Count - 1; i >= 0; i--)
        {
            if (remove(i))
            {
                Running = Running == Carried[i].Current ? null : Running;
                Carried.RemoveAt(i);
                Body.Yields.RemoveAt(i);
            }
        }
    }
}
