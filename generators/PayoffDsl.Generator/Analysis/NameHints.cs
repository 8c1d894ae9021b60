namespace PayoffDsl.Generator.Analysis;

/// <summary>
/// Suggests names for the values that the user did not name: what a value is made of if that is short, as in
/// <c>volatilityTimesSqrtDt</c>, and otherwise what it is for, as in <c>spotFactor</c>.
/// </summary>
internal static class NameHints
{
    // A longer name hides the expression that it stands in.
    private const int LongestPhrase = 26;

    public static void Assign(Block routine)
    {
        List<Node> nodes = routine.AllNodes();
        foreach (Instruction instruction in nodes.OfType<Instruction>())
        {
            if (instruction.Result is { Name: null, Hint: null } result
                && Phrase(instruction) is { Length: <= LongestPhrase } phrase)
            {
                result.Hint = phrase;
            }
        }

        var owners = new Dictionary<Value, string>();
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            Node node = nodes[i];
            string owner = node.Outputs.Select(output => output.Name ?? owners.Find(output)).LastOrDefault()
                ?? (node as Instruction)?.Storage?.Name
                ?? "value";
            foreach (Value input in node.Inputs)
            {
                if (input is { Definition: not null, Name: null } && !owners.ContainsKey(input))
                {
                    owners[input] = owner;
                    input.Hint ??= owner + Role(node, input);
                }
            }
        }
    }

    private static string? Phrase(Instruction instruction) =>
        (instruction.Op, instruction.Operands.Select(Word).ToArray()) switch
        {
            (Op.Load, _) when instruction.Storage!.IsScalar => instruction.Storage.Name,
            (Op.Load or Op.ReadAhead, _) when instruction.Operands[0] is Constant { Literal: int index and >= 0 } =>
                instruction.Storage!.Name + Literals.Number(index),
            (Op.Load or Op.ReadAhead, _) => instruction.Storage!.Name + "Item",
            (Op.Length, _) => instruction.Storage!.Name + "Length",
            (Op.External, _) => Identifiers.Camel(instruction.Subject!.Split('.')[^1]),
            (Op.ToDouble, [{ } x]) => x,
            (Op.Negate, [{ } x]) => "minus" + Identifiers.Pascal(x),
            (Op.Not, [{ } x]) => "not" + Identifiers.Pascal(x),
            (Op.Function, [{ } x]) => Identifiers.Camel(instruction.Text!) + Identifiers.Pascal(x),
            (_, [{ } x, { } y]) when Link(instruction.Op) is { } link => x + link + Identifiers.Pascal(y),
            _ => null,
        };

    private static string? Word(Value value) => value is Constant constant
        ? constant.Literal switch
        {
            0 or 0.0 => "zero",
            1 or 1.0 => "one",
            2 or 2.0 => "two",
            0.5 => "half",
            _ => null,
        }
        : value.Name ?? value.Hint;

    private static string? Link(Op op) => op switch
    {
        Op.Add => "Plus",
        Op.Subtract => "Minus",
        Op.Multiply => "Times",
        Op.Divide => "Over",
        Op.Less => "Below",
        Op.LessOrEqual => "AtMost",
        Op.Greater => "Above",
        Op.GreaterOrEqual => "AtLeast",
        Op.Equal => "Is",
        Op.NotEqual => "IsNot",
        _ => null,
    };

    private static string Role(Node user, Value input) => (user, input.Instruction) switch
    {
        _ when input.Type == DataType.Bool => "Condition",
        (Loop, _) => "Bound",
        (Instruction { Storage: not null }, _) when input.Type == DataType.Int => "Index",
        (_, { Op: Op.Function } call) => call.Text!,
        (Instruction { Op: Op.Multiply }, _) => "Factor",
        (Instruction { Op: Op.Divide } quotient, _) => quotient.Operands[0] == input ? "Numerator" : "Denominator",
        (Instruction { Op: Op.Function }, _) => "Argument",
        _ => "Term",
    };
}
