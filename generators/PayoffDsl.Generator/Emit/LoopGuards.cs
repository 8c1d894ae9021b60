namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Removes the branch that keeps departed lanes out of a loop's body, since the loop's own test already shows that it
/// is taken. In SIMD code, selections preserve what the departed lanes hold.
/// </summary>
internal static class LoopGuards
{
    public static void Dissolve(Block routine, bool lanes) => Visit(routine, lanes, []);

    private static void Visit(Block block, bool lanes, Dictionary<Value, Value> merged)
    {
        Value Resolve(Value value) => merged.Find(value) ?? value;
        foreach (Node node in block.TakeNodes())
        {
            node.ReplaceInputs(Resolve);
            foreach (Block inner in node.Blocks)
            {
                Visit(inner, lanes, merged);
            }

            if (node is not Branch { GuardsLoop: true, Else.Nodes.Count: 0 } guard)
            {
                block.Add(node);
                continue;
            }

            guard.Then.TakeNodes().ForEach(inner => block.Add(inner));
            for (int i = 0; i < guard.Results.Count; i++)
            {
                Value result = lanes && guard.Condition.Varies
                    ? block.Compute(Op.Select, guard.Condition, guard.Then.Yields[i], guard.Else.Yields[i])
                    : guard.Then.Yields[i];
                if (result is { Instruction: not null, Name: null, Hint: null })
                {
                    result.Name = guard.Results[i].Name;
                }

                merged[guard.Results[i]] = result;
            }
        }

        block.ReplaceYields(Resolve);
    }
}
