using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>One of the tests that <c>&amp;&amp;</c> joins at the top of a loop.</summary>
/// <param name="Statements">They leave the loop unless it holds.</param>
/// <param name="Limit">Its parts, if it compares an int local with a bound.</param>
internal sealed record LoopTest(EquatableArray<BoundStatement> Statements, LoopLimit? Limit);

/// <summary>A test of a counter against an end, which the header computes.</summary>
internal sealed record LoopLimit(Variable Counter, Op Test, Operand End, EquatableArray<BoundStatement> Header);

/// <summary>
/// Gives a <c>for</c> or a <c>while</c> a counter, where one of its tests bounds its steps in advance. Only then can
/// its path-invariant work become a table, and its saved values an array. Make one before the loop is bound.
/// </summary>
internal sealed class LoopCounting(CodeBuilder code, StorageTable storages, int label)
{
    private readonly int firstVariable = code.VariableCount, firstStorage = storages.Count;

    public void AddLoop(List<LoopTest> tests, EquatableArray<BoundStatement> body)
    {
        static List<BoundStatement> Joined(IEnumerable<LoopTest> some) => [.. some.SelectMany(test => test.Statements)];
        for (int i = 0; i < tests.Count; i++)
        {
            if (tests[i].Limit is { } limit
                && TryCount(limit, Joined(tests.Take(i)), [.. Joined(tests.Skip(i + 1)), .. body]))
            {
                return;
            }
        }

        code.Add(new BoundLoop(label, null, Joined(tests).Concat(body).ToEquatable()));
    }

    /// <param name="earlier">The tests before the limit, which will not be made once more after the last step.</param>
    /// <param name="later">The rest of a step.</param>
    private bool TryCount(LoopLimit limit, List<BoundStatement> earlier, List<BoundStatement> later)
    {
        List<BoundStatement> repeated = [.. earlier.Concat(later).Flatten()];
        ILookup<Variable?, BoundStatement> writers = repeated.ToLookup(StatementWalker.Assigned);
        int increment = later.FindIndex(statement => statement.Assigned() == limit.Counter);
        int step = increment < 0 || writers[limit.Counter].Count() > 1
            ? 0
            : Offset(limit.Counter, later, increment, writers) ?? 0;

        // Behind another test, the header's checks must stay where they are, and the rest of it runs ahead of time.
        ILookup<bool, BoundStatement> stays =
            limit.Header.ToLookup(statement => earlier.Count > 0 && statement is BoundOperation { Op: Op.Require });
        if (Math.Sign(step) != (limit.Test is Op.Less or Op.LessOrEqual ? 1 : -1) || step == int.MinValue
            || !IsFixed(limit.Header, writers, repeated.Any(statement => statement is BoundOperation { Op: Op.Store }))
            || !earlier.Flatten().All(MayBeSkipped)
            || (earlier.Count > 0 && !stays[false].Flatten().All(HasNoEffect)))
        {
            return false;
        }

        code.Add(stays[false]);
        Operand end = limit.End;
        foreach (Operand holds in stays[true].Cast<BoundOperation>().SelectMany(check => check.Operands.Take(1)))
        {
            // A check that fails gets one step in which to throw.
            end = code.Compute(Op.Select, holds, end, code.Compute(Op.Add, limit.Counter, Int(step)));
        }

        Variable counter = limit.Counter;
        if (later.Skip(increment + 1).Flatten().Any(next => next is BoundExit || next.Read().Contains(counter)))
        {
            // The step sees its own increment, so the loop counts in a twin.
            counter = (Variable)code.Snapshot(limit.Counter, counter.Name);
            earlier.InsertRange(0, code.Capture(() => code.Copy(limit.Counter, counter)));
        }
        else
        {
            later.RemoveAt(increment);
        }

        EquatableArray<BoundStatement> body = earlier.Concat(stays[true]).Concat(later).ToEquatable();
        code.Add(new BoundLoop(label, new BoundCounter(counter, limit.Test, end, step), body));
        return true;
    }

    /// <summary>Returns by what constant a statement's result exceeds the counter at the start of the step.</summary>
    private static int? Offset(
        Variable counter, List<BoundStatement> step, int position, ILookup<Variable?, BoundStatement> writers)
    {
        int? Of(Operand operand) =>
            operand == counter ? 0
            : operand is Variable variable && writers[variable].Count() == 1
                && step.FindIndex(0, position, statement => statement.Assigned() == variable) is >= 0 and var source
                ? Offset(counter, step, source, writers)
                : null;
        return step[position] switch
        {
            BoundOperation { Op: Op.Copy, Operands: [var source] } => Of(source),
            BoundOperation { Op: Op.Add or Op.Subtract, Operands: [var from, Literal { Value.Literal: int size }] } sum
                => Of(from) + (sum.Op == Op.Add ? size : -size),
            _ => null,
        };
    }

    /// <summary>Whether some statements would compute the same in every step.</summary>
    private bool IsFixed(
        IEnumerable<BoundStatement> header, ILookup<Variable?, BoundStatement> writers, bool writesMemory)
    {
        bool ReachesFixedMemory(BoundOperation access) => (access.Op == Op.Load && !writesMemory)
            || (access.Operands[0] is Literal { Value.Literal: int storage and >= 0 }
                && (storage >= firstStorage || storages[storage].Role != StorageRole.Scratch));
        return header.Flatten().All(statement =>
            !(statement.Assigned() is { } target && Outlives(target))
            && !statement.Read().Any(writers.Contains)
            && (statement is not BoundOperation { Op: Op.Load or Op.Store } access || ReachesFixedMemory(access)));
    }

    // A field's variables are made where it is first used, and start with the method.
    private bool Outlives(Variable variable) =>
        variable.Id < firstVariable || code.Opening.Flatten().Any(statement => statement.Assigned() == variable);

    // A read whose value is not used need not throw.
    private bool MayBeSkipped(BoundStatement statement) => HasNoEffect(statement) || Memory.IsNullCheck(statement);

    private bool HasNoEffect(BoundStatement statement) => statement switch
    {
        BoundOperation { Target: var target } when target is null || Outlives(target) => false,
        BoundOperation { Op: Op.Divide or Op.Remainder } division => division.Target!.Type != DataType.Int,
        BoundOperation { Op: Op.Load } load => load.Operands.Count == 1,
        BoundOperation { Op: var op } => op is Op.Copy or Op.Length || (op.IsPure() && !op.IsExternal()),
        _ => statement is not BoundLoop,
    };
}
