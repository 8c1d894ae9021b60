namespace PayoffDsl.Generator.Bound;

/// <summary>The value that each variable holds at the point that <see cref="IrBuilder"/> has reached.</summary>
internal sealed class VariableValues
{
    private readonly Dictionary<Variable, Value> values = [];
    private readonly Stack<Dictionary<Variable, Value>> overwritten = new();

    public Value this[Variable variable]
    {
        get => values.Find(variable) ?? Constant.Undefined(variable.Type);
        set
        {
            if (overwritten.Count > 0 && !overwritten.Peek().ContainsKey(variable))
            {
                overwritten.Peek().Add(variable, this[variable]);
            }

            values[variable] = value;
        }
    }

    /// <summary>Runs an action, undoes its assignments, and returns the values that it left in the variables.</summary>
    public Dictionary<Variable, Value> Try(Action action)
    {
        overwritten.Push([]);
        action();
        var changes = new Dictionary<Variable, Value>();
        foreach ((Variable variable, Value old) in overwritten.Pop())
        {
            changes[variable] = values[variable];
            values[variable] = old;
        }

        return changes;
    }
}
