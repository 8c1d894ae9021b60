using System.Runtime.CompilerServices;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds statements, each of which may be refused without stopping the rest.</summary>
internal sealed class StatementBinder(
    IBinder binder, CodeBuilder code, CallStack frames, UserCodeWriter userCode,
    Variables variables, Recovery recovery, PatternBinder patterns, LoopBinder loops)
{
    public void BindStatements(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            BindStatement(statement);
        }
    }

    private void BindStatement(IOperation? statement)
    {
        if (statement is IBlockOperation block)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            BindStatements(block.Operations);
        }
        else if (statement is not null)
        {
            recovery.Recover(() =>
            {
                recovery.Descend();
                BindSimpleStatement(statement);
                recovery.Ascend();
            });
        }
    }

    public Operand Condition(IOperation condition)
    {
        Operand result = Bool(true);
        recovery.Recover(() => result = binder.Scalar(condition));
        return result;
    }

    private void BindSimpleStatement(IOperation statement)
    {
        switch (statement)
        {
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            case ILabeledOperation labelled:
                BindStatement(labelled.Operation);
                break;
            case IExpressionStatementOperation expression:
                binder.Bind(expression.Operation);
                break;
            case IVariableDeclarationGroupOperation group:
                group.Declarations.SelectMany(declared => declared.Declarators).ToList().ForEach(BindDeclarator);
                break;
            case IConditionalOperation branch:
                code.If(
                    Condition(branch.Condition),
                    () => BindStatement(branch.WhenTrue),
                    () => BindStatement(branch.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.YieldReturn, ReturnedValue: var item }:
                frames.Current.Yield!(binder.Bind(item!));
                break;
            case IReturnOperation exit:
                if (exit.ReturnedValue is { } value)
                {
                    InlineFrame frame = frames.Current;
                    Term result = binder.Bind(value);

                    // It runs once, however many loops it leaves.
                    code.Add(code.CaptureStep(
                        frame.Loop,
                        () => variables.Write(frame.Result, result, frame.Method.ReturnType, value.Location())));
                }

                code.Add(new BoundExit(frames.Current.Label));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump
                when frames.Current.Labels.TryGetValue(jump.Target, out int label):
                code.Add(new BoundExit(label));
                break;
            case ILoopOperation loop:
                loops.Bind(loop);
                break;
            case ISwitchOperation choice:
                patterns.BindSwitch(choice);
                break;
            case IThrowOperation thrown:
                userCode.Throw(thrown);
                break;
            default:
                throw Unsupported(statement);
        }
    }

    private void BindDeclarator(IVariableDeclaratorOperation declarator)
    {
        ILocalSymbol local = declarator.Symbol;
        IOperation? value = declarator.GetVariableInitializer()?.Value;
        bool isBound = local.IsConst || recovery.Recover(() =>
        {
            if (value is not null)
            {
                Place initial = local.IsRef ? binder.Reference(value) : new FixedPlace(binder.Bind(value));
                variables.Declare(local, initial, local.IsRef, value.Location());
            }
            else if (!frames.Scope(local).ContainsKey(local))
            {
                Location location = declarator.Location();
                variables.Write(variables.Lookup(local, location), new NoTerm(), local.Type, location);
            }
        });
        if (!isBound)
        {
            frames.Scope(local)[local] = new RefusedPlace();
        }
    }
}
