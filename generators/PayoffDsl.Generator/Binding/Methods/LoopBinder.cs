using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds loops, and finds those whose steps can be counted in advance.</summary>
internal sealed class LoopBinder(
    IBinder binder, CodeBuilder code, CallStack frames, StorageTable storages, Memory memory,
    TypeResolver types, Sequences sequences, Externals externals, Variables variables, Recovery recovery)
{
    public void Bind(ILoopOperation loop)
    {
        int label = NewLabel(loop.ExitLabel);
        switch (loop)
        {
            case IForLoopOperation counted:
                binder.BindStatements(counted.Before);
                BindFor(counted, label);
                break;
            case IWhileLoopOperation open:
                code.Repeat(label, () =>
                {
                    ExitUnless(open.ConditionIsTop ? open.Condition : null, label);
                    BindStep(loop);
                    ExitUnless(open.ConditionIsTop ? null : open.Condition, label);
                });
                break;
            case IForEachLoopOperation { IsAsynchronous: false } each:
                BindForEach(each, label);
                break;
            default:
                throw Unsupported(loop);
        }
    }

    private void BindStep(ILoopOperation loop) =>
        code.Region(NewLabel(loop.ContinueLabel), "skipped", () => binder.BindStatements([loop.Body]));

    private int NewLabel(ILabelSymbol label) => frames.Current.Labels[label] = code.NewLabel();

    private void ExitUnless(IOperation? condition, int label)
    {
        if (condition is not null)
        {
            ExitUnless(binder.Condition(condition), label);
        }
    }

    private void ExitUnless(Operand condition, int label) =>
        code.If(condition, () => { }, () => code.Add(new BoundExit(label)));

    private void BindFor(IForLoopOperation loop, int label)
    {
        // In 'i < n && more', the first test may still count the steps.
        var conditions = new Stack<IOperation?>([loop.Condition]);
        while (conditions.Peek() is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both)
        {
            conditions.Pop();
            conditions.Push(both.RightOperand);
            conditions.Push(both.LeftOperand);
        }

        if (CountingTest(conditions.Peek(), loop) is not var (counter, test, bound, increment, step))
        {
            code.Repeat(label, () =>
            {
                ExitUnless(loop.Condition, label);
                BindStep(loop);
                binder.BindStatements(loop.AtLoopBottom);
            });
            return;
        }

        (int firstVariable, int firstStorage) = (code.VariableCount, storages.Count);
        Operand end = Int(0);
        EquatableArray<BoundStatement> header =
            code.CaptureStep(label, () => recovery.Recover(() => end = binder.Scalar(bound)));
        EquatableArray<BoundStatement> body = code.CaptureStep(label, () =>
        {
            conditions.Skip(1).ToList().ForEach(condition => ExitUnless(condition, label));
            BindStep(loop);
            binder.BindStatements(loop.AtLoopBottom.TakeWhile(statement => statement != increment));
        });
        EquatableArray<BoundStatement> afterIncrement = code.CaptureStep(label, () =>
            binder.BindStatements(loop.AtLoopBottom.SkipWhile(statement => statement != increment).Skip(1)));

        List<BoundStatement> repeated = [.. body.Concat(afterIncrement).Flatten()];
        HashSet<Variable?> changing = [.. repeated.Select(StatementWalker.Assigned)];
        bool writesMemory = repeated.Any(statement => statement is BoundOperation { Op: Op.Store });
        bool ReachesFixedMemory(BoundOperation access) => (access.Op == Op.Load && !writesMemory)
            || (access.Operands[0] is Literal { Value.Literal: int storage and >= 0 }
                && (storage >= firstStorage || storages[storage].Role != StorageRole.Scratch));
        bool IsFixed(BoundStatement statement) =>
            !(statement.Assigned()?.Id < firstVariable)
            && !statement.Read().Any(variable => variable == counter || changing.Contains(variable))
            && (statement is not BoundOperation { Op: Op.Load or Op.Store } access || ReachesFixedMemory(access));
        if (!changing.Contains(counter)
            && header.Flatten().All(IsFixed)
            && !afterIncrement.Flatten().SelectMany(StatementWalker.Read).Contains(counter))
        {
            EquatableArray<BoundStatement> wholeStep = body.Concat(afterIncrement).ToEquatable();
            code.Add([.. header, new BoundLoop(label, new BoundCounter(counter, test, end, step), wholeStep)]);
            return;
        }

        code.Repeat(label, () =>
        {
            Operand before = code.Snapshot(counter);
            code.Add(header);
            ExitUnless(code.Compute(test, before, end), label);
            code.Add(body);
            code.Copy(counter, code.Compute(Op.Add, counter, Int(step)));
            code.Add(afterIncrement);
        });
    }

    /// <summary>Matches a test of an int local that the loop moves by a constant step towards its bound.</summary>
    private (Variable Counter, Op Test, IOperation Bound, IOperation Increment, int Step)? CountingTest(
        IOperation? condition, IForLoopOperation loop)
    {
        if (condition is not IBinaryOperation { LeftOperand: ILocalReferenceOperation { Local: var local } } comparison
            || local.Type.SpecialType != SpecialType.System_Int32
            || frames.Find(local) is not VariablePlace { Variables: ScalarTerm { Operand: Variable counter } })
        {
            return null;
        }

        Op? test = OperatorBinder.Operator(comparison.OperatorKind);
        foreach (IOperation statement in loop.AtLoopBottom)
        {
            int step = StepOf(local, statement);
            if ((step > 0 && test is Op.Less or Op.LessOrEqual)
                || (step < 0 && test is Op.Greater or Op.GreaterOrEqual))
            {
                return (counter, test.Value, comparison.RightOperand, statement, step);
            }
        }

        return null;
    }

    /// <summary>The constant that a statement adds to a local, or zero.</summary>
    private static int StepOf(ILocalSymbol local, IOperation statement)
    {
        bool IsCounter(IOperation target) => target is ILocalReferenceOperation reference && reference.Local.Is(local);
        return (statement as IExpressionStatementOperation)?.Operation switch
        {
            IIncrementOrDecrementOperation change when IsCounter(change.Target) =>
                change.Kind == OperationKind.Increment ? 1 : -1,
            ICompoundAssignmentOperation { Value.ConstantValue.Value: int size and not int.MinValue } change
                when IsCounter(change.Target) =>
                OperatorBinder.Operator(change.OperatorKind) switch { Op.Add => size, Op.Subtract => -size, _ => 0 },
            _ => 0,
        };
    }

    private void BindForEach(IForEachLoopOperation loop, int label)
    {
        IOperation collection = loop.Collection is IConversionOperation { IsImplicit: true } conversion
            ? conversion.Operand
            : loop.Collection;
        Location location = collection.Location();
        Term items = binder.Bind(collection);
        ITypeSymbol type = types.Resolve(collection.Type!);
        ITypeSymbol element = type.ItemType() ?? type.EnumeratedType() ?? throw Unsupported(
            location, $"'foreach' over a value of type '{type.Describe()}'", "Use an array, a span or a list");
        void Step(Place item)
        {
            if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var boxed }
                && boxed.Type.IsReferenceType && element.IsEnum())
            {
                variables.Write(variables.Lookup(boxed, location), variables.Read(item), element, location);
            }
            else if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var local })
            {
                variables.Declare(local, item, local.IsRef, location);
            }
            else
            {
                Place target = binder.Target(loop.LoopControlVariable);
                variables.Write(target, externals.Unpack(variables.Read(item), element, location), element, location);
            }

            BindStep(loop);
        }

        if (items is MadeTerm || type.ItemType() is null)
        {
            void Visit(Term item) => Step(new FixedPlace(item));
            code.Region(label, "broke", () => binder.ForEach(items, type, location, Visit));
            return;
        }

        Place Item(Operand index) => items is ViewTerm view
            ? memory.At(view, index, code.Site(location))
            : sequences.Item(items, type, element, [index], location);
        code.For(sequences.Length(items, type, location), index => Step(Item(index)), label);
    }
}
