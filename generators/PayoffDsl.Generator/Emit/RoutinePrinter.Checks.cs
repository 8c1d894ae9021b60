namespace PayoffDsl.Generator.Emit;

// What all lanes share is tested first. It nearly always passes, so the test of the lanes is seldom reached.
internal sealed partial class RoutinePrinter
{
    private void PrintRequire(Instruction require, Expression holds, Expression? applies)
    {
        if (require.Operands.All(operand => operand is Constant))
        {
            // A throw statement here would make the compiler warn that what follows is unreachable.
            if (require.Operands is [Constant { Literal: false }] or
                [Constant { Literal: false }, Constant { Literal: true }])
            {
                writer.Line($"KernelSupport.Throw({require.Text});");
            }

            return;
        }

        Expression? fails = holds.Text == "false" ? null : OperatorSpelling.Not(holds);
        List<Expression> conditions = [.. new[] { fails, applies }.OfType<Expression>()];
        if (conditions.All(condition => condition.Text is not ("false" or "!true")))
        {
            ThrowIfAllHold(conditions, require.Text!);
        }
    }

    private void PrintCheck(Expression index, Expression length, string what, Expression? applies)
    {
        if (index.IsVector || length.IsVector)
        {
            string active = applies is null ? RunningLanes : Masked(applies.Broadcast());
            writer.Line($"LaneMemory.Check({index.Broadcast()}, {length.Broadcast()}, {what}, {active});");
        }
        else if (applies is null)
        {
            writer.Line($"KernelSupport.Check({index}, {length}, {what});");
        }
        else if (applies.Text != "false")
        {
            var outside = new Expression($"KernelSupport.IsOutside({index}, {length})", DataType.Bool, false);
            ThrowIfAllHold([outside, applies], $"KernelSupport.OutOfRange({index}, {length}, {what})");
        }
    }

    /// <summary>Prints a throw for when some running lane meets every one of the conditions.</summary>
    private void ThrowIfAllHold(List<Expression> conditions, string exception)
    {
        ILookup<bool, Expression> byIsVector = conditions.ToLookup(condition => condition.IsVector);
        List<string> tests = [.. byIsVector[false].Select(condition => condition.At(Precedence.Comparison))];
        List<string> masks = [.. byIsVector[true].Select(condition => condition.At(Precedence.Unary))];
        if (masks.Count > 0)
        {
            tests.Add($"LaneMath.Any({string.Join(" & ", mask is null ? masks : masks.Prepend(mask))})");
        }

        writer.Block($"if ({string.Join(" && ", tests)})", () => writer.Line($"throw {exception};"));
    }
}
