using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds loops.</summary>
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
                BindTestedFirst(counted, counted.Condition, counted.AtLoopBottom, label);
                break;
            case IWhileLoopOperation { ConditionIsTop: true } open:
                BindTestedFirst(open, open.Condition, [], label);
                break;
            case IWhileLoopOperation open:
                code.Repeat(label, () =>
                {
                    BindStep(loop);
                    ExitUnless(binder.Condition(open.Condition!), label);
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

    private void ExitUnless(Operand condition, int label) =>
        code.If(condition, () => { }, () => code.Add(new BoundExit(label)));

    private void BindTestedFirst(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> last, int label)
    {
        var counting = new LoopCounting(code, storages, label);
        List<LoopTest> tests = [.. Conjuncts(condition).Select(conjunct => BindTest(conjunct, label))];
        counting.AddLoop(tests, code.CaptureStep(label, () =>
        {
            BindStep(loop);
            binder.BindStatements(last);
        }));
    }

    private static Stack<IOperation> Conjuncts(IOperation? condition)
    {
        var conjuncts = new Stack<IOperation>();
        for (; condition is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both
            && both.Type?.SpecialType == SpecialType.System_Boolean; condition = both.LeftOperand)
        {
            conjuncts.Push(both.RightOperand);
        }

        if (condition is not null)
        {
            conjuncts.Push(condition);
        }

        return conjuncts;
    }

    private LoopTest BindTest(IOperation test, int label)
    {
        if (test is not IBinaryOperation { LeftOperand: ILocalReferenceOperation { Local: var local } } comparison
            || local.Type.SpecialType != SpecialType.System_Int32
            || comparison.OperatorMethod is not null
            || OperatorBinder.Operator(comparison.OperatorKind) is not (>= Op.Less and <= Op.GreaterOrEqual and var op)
            || frames.Find(local) is not VariablePlace { Variables: ScalarTerm { Operand: Variable counter } })
        {
            return new(code.CaptureStep(label, () => ExitUnless(binder.Condition(test), label)), null);
        }

        Operand end = Int(0);
        EquatableArray<BoundStatement> header =
            code.CaptureStep(label, () => recovery.Recover(() => end = binder.Scalar(comparison.RightOperand)));
        EquatableArray<BoundStatement> whole = code.CaptureStep(label, () =>
        {
            Operand before = code.Snapshot(counter);
            code.Add(header);
            ExitUnless(code.Compute(op, before, end), label);
        });
        return new(whole, new LoopLimit(counter, op, end, header));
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
