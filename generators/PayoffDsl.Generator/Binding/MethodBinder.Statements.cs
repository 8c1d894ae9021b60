using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    private readonly Dictionary<ILabelSymbol, int> labels = new(SymbolEqualityComparer.Default);

    private void BindStatements(IEnumerable<IOperation> statements)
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
            Recover(() =>
            {
                Descend();
                BindSimpleStatement(statement);
                depth--;
            });
        }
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
                Bind(expression.Operation);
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
            case IReturnOperation { Kind: OperationKind.Return } exit:
                if (exit.ReturnedValue is not null)
                {
                    Write(Frame.Result, Bind(exit.ReturnedValue), Frame.Method.ReturnType, Place(exit.ReturnedValue));
                }

                code.Add(new BoundExit(Frame.Label));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump
                when labels.TryGetValue(jump.Target, out int label):
                code.Add(new BoundExit(label));
                break;
            case ILoopOperation loop:
                BindLoop(loop);
                break;
            case ISwitchOperation choice:
                BindSwitch(choice);
                break;
            case IThrowOperation thrown:
                BindThrow(thrown);
                break;
            default:
                throw Unsupported(statement);
        }
    }

    /// <summary>Binds a condition, and goes on to the code under it even if the condition is refused.</summary>
    private Operand Condition(IOperation condition)
    {
        Operand result = Bool(true);
        Recover(() => result = Scalar(condition));
        return result;
    }

    private void BindDeclarator(IVariableDeclaratorOperation declarator)
    {
        ILocalSymbol local = declarator.Symbol;
        IOperation? value = declarator.GetVariableInitializer()?.Value;
        bool isBound = local.IsConst || Recover(() =>
        {
            if (value is not null)
            {
                Declare(local, local.IsRef ? Reference(value) : new FixedPlace(Bind(value)), local.IsRef, Place(value));
            }
            else if (!Scope(local).ContainsKey(local))
            {
                Write(Lookup(local, Place(declarator)), new NoTerm(), local.Type, Place(declarator));
            }
        });
        if (!isBound)
        {
            Scope(local)[local] = new RefusedPlace();
        }
    }

    /// <summary>
    /// Throws the user's own exception if its arguments are constants, and otherwise one of its type that says where.
    /// </summary>
    private NoTerm BindThrow(IThrowOperation thrown)
    {
        IOperation? exception = thrown.Exception is IConversionOperation conversion
            ? conversion.Operand
            : thrown.Exception;
        code.Require(Bool(false), Recreate(exception, Site(thrown)));
        return new NoTerm();
    }

    private string Recreate(IOperation? exception, int site)
    {
        if (exception is IObjectCreationOperation { Constructor: { } constructor, Initializer: null } creation
            && source.IsVisible(constructor)
            && creation.Arguments.All(argument => argument.Value.ConstantValue.Value is string))
        {
            IEnumerable<string> texts = creation.Arguments
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => Literals.Quote((string)argument.Value.ConstantValue.Value!));
            return $"new {creation.Type!.Code()}({string.Join(", ", texts)})";
        }

        string reached = $"\"The payoff reached \" + {SiteTable.Placeholder(site)}";
        return exception?.Type is INamedTypeSymbol type && type.InstanceConstructors.Any(TakesMessageAndCause)
            ? $"new {type.Code()}({reached}, (Exception)null!)"
            : $"new InvalidOperationException({reached})";
    }

    private bool TakesMessageAndCause(IMethodSymbol constructor) => source.IsVisible(constructor)
        && constructor.Parameters is [{ Type.SpecialType: SpecialType.System_String }, var cause]
        && cause.Type.Name == nameof(Exception);
}
