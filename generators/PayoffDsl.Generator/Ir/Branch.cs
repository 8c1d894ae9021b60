namespace PayoffDsl.Generator.Ir;

/// <summary>
/// Runs one of two blocks, and takes its results from what that block yields. In SIMD code each block runs, under a
/// mask, if any lane takes it.
/// </summary>
internal sealed class Branch : Node
{
    public Branch(Value condition)
    {
        Condition = condition;
        Then = new Block(this);
        Else = new Block(this);
        Blocks = [Then, Else];
    }

    public Value Condition { get; private set; }

    public Block Then { get; }

    public Block Else { get; }

    public List<Value> Results { get; } = [];

    /// <summary>Whether it keeps the lanes that have left its loop out of that loop's body.</summary>
    public bool GuardsLoop => Parent.Owner is Loop loop && loop.Running == Condition;

    public override IEnumerable<Value> Inputs => [Condition];

    public override IEnumerable<Value> Outputs => Results;

    public override Block[] Blocks { get; }

    public override void ReplaceInputs(Func<Value, Value> replace) => Condition = replace(Condition);

    public Value AddResult(Value whenTrue, Value whenFalse)
    {
        Then.Yields.Add(whenTrue);
        Else.Yields.Add(whenFalse);
        Results.Add(new Value(whenTrue.Type) { Definition = this });
        return Results[^1];
    }

    public void RemoveResults(Func<int, bool> remove)
    {
        for (int i = Results.Count - 1; i >= 0; i--)
        {
            if (remove(i))
            {
                Results.RemoveAt(i);
                Then.Yields.RemoveAt(i);
                Else.Yields.RemoveAt(i);
            }
        }
    }
}
