namespace PayoffDsl.Generator.Emit;

// What all lanes share is tested first. It nearly always passes, so the test of the lanes is seldom reached.
internal sealed partial class RoutinePrinter
{
    private void PrintRequire(Instruction require, Expression holds, Expression? applies)
    {
        List<Expression> failure = [.. new[] { holds.Text == "false" ? null : OperatorSpelling.Not(holds), applies }.OfType<Expression>()];
        if (require.Operands.All(operand => operand is Constant))
        {
            // A throw statement here would make the compiler warn that what follows is unreachable.
            if (require.Operands is [Constant { Literal: false }] or [Constant { Literal: false }, Constant { Literal: true }])
            {
                writer.Line($"KernelSupport.Throw({require.Text});");
            }
        }
        else if (failure.All(test => test.Text is not ("false" or "!true")))
        {
            writer.Block($"if ({AllHold(failure)})", () => writer.Line($"throw {require.Text};"));
        }
    }

    private void PrintCheck(Expression index, Expression length, string what, Expression? applies)
    {
        if (index.IsVector || length.IsVector)
        {
            string active = applies is null ? mask ?? AllLanes : Masked(applies.Broadcast());
            writer.Line($"LaneMemory.Check({index.Broadcast()}, {length.Broadcast()}, {what}, {active});");
        }
        else if (applies is null)
        {
            writer.Line($"KernelSupport.Check({index}, {length}, {what});");
        }
        else if (applies.Text != "false")
        {
            var outside = new Expression($"KernelSupport.IsOutside({index}, {length})", DataType.Bool, false);
            writer.Block($"if ({AllHold([outside, applies])})", () => writer.Line($"throw KernelSupport.OutOfRange({index}, {length}, {what});"));
        }
    }

    /// <summary>Returns the test that some running lane meets every one of the conditions.</summary>
    private string AllHold(List<Expression> conditions)
    {
        List<string> masks = [.. conditions.Where(condition => condition.IsVector).Select(condition => condition.At(Precedence.Unary))];
        IEnumerable<string> shared = conditions.Where(condition => !condition.IsVector).Select(condition => condition.At(Precedence.Comparison));
        return string.Join(" && ", masks.Count == 0 ? shared : shared.Append($"LaneMath.Any({string.Join(" & ", mask is null ? masks : masks.Prepend(mask))})"));
    }
}
