using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds unary and binary operators, on nullables too.</summary>
internal sealed class OperatorBinder(
    IBinder binder, CodeBuilder code, UserCodeWriter userCode, Coercions coercions, Conversions conversions)
{
    public static Op? Operator(BinaryOperatorKind kind) => kind switch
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

    /// <summary>Such an operator on doubles, ints or bools would otherwise be taken for the built-in one.</summary>
    public static void RefuseExtensionOperator(IOperation expression)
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
            RefuseExtensionBlock(method, expression.Location());
        }
    }

    /// <summary>
    /// Binds a run of operators from the left without recursion, since a sum may have thousands of terms.
    /// </summary>
    public Term Bind(IBinaryOperation outermost)
    {
        var chain = new Stack<IBinaryOperation>([outermost]);
        while (chain.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } inner
            && inner.OperatorMethod is null)
        {
            chain.Push(inner);
        }

        Term left = binder.Bind(chain.Peek().LeftOperand);
        foreach (IBinaryOperation binary in chain)
        {
            bool isLifted = binary.IsLifted
                && binary.LeftOperand.Type.AsOptional() is not null
                && binary.RightOperand.Type.AsOptional() is not null;
            left = isLifted ? BindLifted(left, binary) : new ScalarTerm(BindBinary(left, binary));
        }

        return left;
    }

    public ScalarTerm Bind(IUnaryOperation unary)
    {
        Operand operand = binder.Scalar(unary.Operand);
        (string symbol, Op? op) = unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => ("+", (Op?)null),
            UnaryOperatorKind.Minus => ("-", Op.Negate),
            UnaryOperatorKind.Not => ("!", Op.Not),
            UnaryOperatorKind.BitwiseNegation => ("~", Op.Not),
            _ => throw Unsupported(unary),
        };
        OverflowChecks.Check(code, unary, op ?? Op.Copy, operand);
        return new(operand.Type.IsOpaque ? userCode.Unary(symbol, operand, unary)
            : op is null ? operand
            : conversions.Narrow(code.Compute(op.Value, operand), unary.Type!));
    }

    /// <summary>
    /// Applies an operator. The expression gives the place, and for opaque operands the type of the result.
    /// </summary>
    public Operand Apply(Op op, Operand left, Operand right, IOperation expression)
    {
        if (left.Type.IsOpaque || right.Type.IsOpaque)
        {
            return userCode.Binary(op, left, right, expression);
        }

        OverflowChecks.Check(code, expression, op, left, right);
        bool mayJump = left.Type == DataType.Double && (op.IsComparison() || op == Op.Remainder);
        Operand value = code.ComputeAt(mayJump ? code.Site(expression.Location()) : null, op, left, right);
        return op is Op.Add or Op.Subtract ? conversions.Narrow(value, expression.Type!) : value;
    }

    /// <summary>Whether a user's operator decides, which may take something that is not null for null.</summary>
    private static bool HasOwnEquality(IBinaryOperation comparison) =>
        comparison is { IsLifted: false, OperatorMethod.ContainingType: { IsRecord: false } owner }
        && !owner.IsOfFramework();

    private Operand BindBinary(Term leftTerm, IBinaryOperation binary)
    {
        Location location = binary.Location();
        if (binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && binary.RightOperand.ConstantValue is { HasValue: true, Value: null }
            && !HasOwnEquality(binary))
        {
            ITypeSymbol type = (binary.LeftOperand as IConversionOperation)?.Operand.Type ?? binary.LeftOperand.Type!;
            Operand isNull = coercions.IsNull(leftTerm, type, location);
            return binary.OperatorKind == BinaryOperatorKind.Equals ? isNull : code.Compute(Op.Not, isNull);
        }

        Operand left = coercions.ToScalar(leftTerm, binary.LeftOperand.Type, location);
        return binary.OperatorKind switch
        {
            BinaryOperatorKind.ConditionalAnd when !left.Type.IsOpaque =>
                code.AndAlso(left, () => binder.Scalar(binary.RightOperand)),
            BinaryOperatorKind.ConditionalOr when !left.Type.IsOpaque =>
                code.OrElse(left, () => binder.Scalar(binary.RightOperand)),
            var kind =>
                Apply(Operator(kind) ?? throw Unsupported(binary), left, binder.Scalar(binary.RightOperand), binary),
        };
    }

    private Term BindLifted(Term leftTerm, IBinaryOperation binary)
    {
        Location location = binary.Location();
        OptionalTerm left = coercions.ToOptional(leftTerm, binary.LeftOperand.Type!, location);
        var right = coercions.ToOptional(binder.Bind(binary.RightOperand), binary.RightOperand.Type!, location);
        Op op = Operator(binary.OperatorKind) is { } known && (known.IsComparison() || left.Value.Type != DataType.Bool)
            ? known
            : throw Unsupported(binary);
        Operand both = code.Compute(Op.And, left.HasValue, right.HasValue);
        Operand Result() => Apply(op, left.Value, right.Value, binary);
        Operand BothOrNeither() => code.Compute(op, left.HasValue, right.HasValue);
        return op switch
        {
            Op.Equal or Op.NotEqual => new ScalarTerm(code.Choose(both, DataType.Bool, Result, BothOrNeither)),
            _ when op.IsComparison() => new ScalarTerm(code.AndAlso(both, Result)),
            _ => new OptionalTerm(both, code.Choose(both, left.Value.Type, Result, () => Zero(left.Value.Type))),
        };
    }
}
