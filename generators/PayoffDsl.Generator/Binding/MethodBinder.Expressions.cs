using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    private Operand Scalar(IOperation expression) => ToScalar(Bind(expression), expression.Type, Place(expression));

    private Term Bind(IOperation expression)
    {
        Descend();
        RefuseExtensionOperator(expression);
        Term term = expression switch
        {
            { ConstantValue: { HasValue: true, Value: var value } } =>
                Constant(value, expression.Type, Place(expression)),
            IDefaultValueOperation => Default(expression.Type!, Place(expression)),
            IParenthesizedOperation inner => Bind(inner.Operand),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Frame.This!,
            IConditionalAccessInstanceOperation => accessedObjects.Peek(),
            ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation
                or IPropertyReferenceOperation or IArrayElementReferenceOperation
                or IImplicitIndexerReferenceOperation => Read(Reference(expression)),
            IConversionOperation conversion => BindConversion(conversion),
            IBinaryOperation binary => BindChain(binary),
            IUnaryOperation { OperatorKind: not UnaryOperatorKind.Hat } unary => BindUnary(unary),
            IConditionalOperation choice =>
                Choose(Scalar(choice.Condition), choice, () => Bind(choice.WhenTrue), () => Bind(choice.WhenFalse!)),
            ICoalesceOperation coalesce => BindCoalesce(coalesce),
            ICoalesceAssignmentOperation assignment => BindCoalesceAssignment(assignment),
            IConditionalAccessOperation access => BindConditionalAccess(access),
            ISwitchExpressionOperation choice => BindSwitch(choice),
            IIsPatternOperation test => new ScalarTerm(Matches(test.Pattern, Bind(test.Value))),
            ITupleOperation tuple => new TupleTerm([.. tuple.Elements.Select(Bind)]),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation =>
                BindAssignment((IAssignmentOperation)expression),
            ICompoundAssignmentOperation compound =>
                BindUpdate(compound, compound.Target, compound.OperatorKind, () => Scalar(compound.Value), false),
            IIncrementOrDecrementOperation step => BindUpdate(
                step,
                step.Target,
                step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
                () => Resolve(step.Type!).AsScalar() == DataType.Double ? Double(1) : Int(1),
                step.IsPostfix),
            IInvocationOperation call => BindCall(call),
            IObjectCreationOperation creation => BindCreation(creation),
            IArrayCreationOperation or ICollectionExpressionOperation => BindNewArray(expression),
            { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
                BindNewArray(expression),
            IThrowOperation thrown => BindThrow(thrown),
            ITranslatedQueryOperation => throw Refuse(Rules.Linq, Place(expression)),
            _ => throw Unsupported(expression),
        };
        depth--;
        return term;
    }

    /// <summary>Such an operator on doubles, ints or bools would otherwise be taken for the built-in one.</summary>
    private void RefuseExtensionOperator(IOperation expression)
    {
        IMethodSymbol? method = expression switch
        {
            IBinaryOperation binary => binary.OperatorMethod,
            IUnaryOperation unary => unary.OperatorMethod,
            ICompoundAssignmentOperation compound => compound.OperatorMethod,
            IIncrementOrDecrementOperation step => step.OperatorMethod,
            _ => null,
        };
        if (method is not null)
        {
            RefuseExtensionBlock(method, Place(expression));
        }
    }

    private static Op? Operator(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Add => Op.Add,
        BinaryOperatorKind.Subtract => Op.Subtract,
        BinaryOperatorKind.Multiply => Op.Multiply,
        BinaryOperatorKind.Divide => Op.Divide,
        BinaryOperatorKind.Remainder => Op.Remainder,
        BinaryOperatorKind.And => Op.And,
        BinaryOperatorKind.Or => Op.Or,
        BinaryOperatorKind.ExclusiveOr => Op.Xor,
        BinaryOperatorKind.LeftShift => Op.ShiftLeft,
        BinaryOperatorKind.RightShift => Op.ShiftRight,
        BinaryOperatorKind.UnsignedRightShift => Op.ShiftRightUnsigned,
        BinaryOperatorKind.LessThan => Op.Less,
        BinaryOperatorKind.LessThanOrEqual => Op.LessOrEqual,
        BinaryOperatorKind.GreaterThan => Op.Greater,
        BinaryOperatorKind.GreaterThanOrEqual => Op.GreaterOrEqual,
        BinaryOperatorKind.Equals => Op.Equal,
        BinaryOperatorKind.NotEquals => Op.NotEqual,
        _ => null,
    };

    /// <summary>
    /// Binds a run of operators from the left without recursion, since a sum may have thousands of terms.
    /// </summary>
    private Term BindChain(IBinaryOperation outermost)
    {
        var chain = new Stack<IBinaryOperation>([outermost]);
        while (chain.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } inner)
        {
            RefuseExtensionOperator(inner);
            chain.Push(inner);
        }

        Term left = Bind(chain.Peek().LeftOperand);
        foreach (IBinaryOperation binary in chain)
        {
            bool isLifted = binary.IsLifted
                && binary.LeftOperand.Type.AsOptional() is not null
                && binary.RightOperand.Type.AsOptional() is not null;
            left = isLifted ? BindLifted(left, binary) : new ScalarTerm(BindBinary(left, binary));
        }

        return left;
    }

    private Operand BindBinary(Term leftTerm, IBinaryOperation binary)
    {
        Location location = Place(binary);
        if (binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && binary.RightOperand.ConstantValue is { HasValue: true, Value: null })
        {
            ITypeSymbol type = (binary.LeftOperand as IConversionOperation)?.Operand.Type ?? binary.LeftOperand.Type!;
            Operand isNull = IsNull(leftTerm, type, location);
            return binary.OperatorKind == BinaryOperatorKind.Equals ? isNull : code.Compute(Op.Not, isNull);
        }

        Operand left = ToScalar(leftTerm, binary.LeftOperand.Type, location);
        return binary.OperatorKind switch
        {
            BinaryOperatorKind.ConditionalAnd when !left.Type.IsOpaque =>
                code.AndAlso(left, () => Scalar(binary.RightOperand)),
            BinaryOperatorKind.ConditionalOr when !left.Type.IsOpaque =>
                code.OrElse(left, () => Scalar(binary.RightOperand)),
            var kind => Apply(Operator(kind) ?? throw Unsupported(binary), left, Scalar(binary.RightOperand), binary),
        };
    }

    /// <summary>
    /// Applies an operator. The expression gives the place, and for opaque operands the type of the result.
    /// </summary>
    private Operand Apply(Op op, Operand left, Operand right, IOperation expression)
    {
        if (left.Type.IsOpaque || right.Type.IsOpaque)
        {
            DataType result = ScalarType(expression.Type!, Place(expression));
            string subject = (left.Type.IsOpaque ? left : right).Type.Name.Replace("global::", "");
            string format = $"(({result.Name})({{0}} {op.Symbol()} {{1}}))";
            return code.Emit(result, Op.Foreign, [left, right], format, Site(expression), subject)!;
        }

        bool mayJump = left.Type == DataType.Double && (op.IsComparison() || op == Op.Remainder);
        Operand value = code.ComputeAt(mayJump ? Site(expression) : null, op, left, right);
        return op is Op.Add or Op.Subtract ? Narrow(value, expression.Type!) : value;
    }

    private ScalarTerm BindUnary(IUnaryOperation unary)
    {
        Operand operand = Scalar(unary.Operand);
        (string symbol, Op? op) = unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => ("+", (Op?)null),
            UnaryOperatorKind.Minus => ("-", Op.Negate),
            UnaryOperatorKind.Not => ("!", Op.Not),
            UnaryOperatorKind.BitwiseNegation => ("~", Op.Not),
            _ => throw Unsupported(unary),
        };
        if (operand.Type.IsOpaque)
        {
            DataType result = ScalarType(unary.Type!, Place(unary));
            return new(Foreign(result, $"({symbol}{{0}})", unary.Operand.Type!, Place(unary), operand));
        }

        return new(op is null ? operand : Narrow(code.Compute(op.Value, operand), unary.Type!));
    }

    private Term BindAssignment(IAssignmentOperation assignment)
    {
        Place target = Target(assignment.Target);
        Location location = Place(assignment.Value);
        Term value = Bind(assignment.Value);
        ITypeSymbol? type = assignment.Value.Type;
        bool deconstructs = assignment is IDeconstructionAssignmentOperation;
        Write(target, deconstructs ? Unpack(value, type!, location) : value, type, location);
        return value;
    }

    private ScalarTerm BindUpdate(
        IOperation update, IOperation target, BinaryOperatorKind kind, Func<Operand> amount, bool givesOldValue)
    {
        Place place = Target(target);
        Operand old = ToScalar(Read(place), target.Type, Place(target));
        var updated = new ScalarTerm(Apply(Operator(kind) ?? throw Unsupported(update), old, amount(), update));
        Write(place, updated, target.Type, Place(update));
        return givesOldValue ? new ScalarTerm(old) : updated;
    }

    private Term Choose(Operand condition, IOperation expression, Func<Term> whenTrue, Func<Term> whenFalse)
    {
        Location location = Place(expression);
        Place result = expression.Type is { SpecialType: not SpecialType.System_Void } type
            ? NewPlace(type, null, location)
            : new DiscardPlace();
        code.If(
            condition,
            () => Write(result, whenTrue(), expression.Type, location),
            () => Write(result, whenFalse(), expression.Type, location));
        return Read(result);
    }
}
