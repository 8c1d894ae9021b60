using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Hands each kind of expression to its binder, and refuses any other.</summary>
internal sealed class ExpressionBinder(
    IBinder binder, CallStack frames, UserCodeWriter userCode,
    Conversions conversions, Variables variables, Recovery recovery, CallBinder calls, ArrayBinder arrays,
    OperatorBinder operators, AssignmentBinder assignments, ChoiceBinder choices, PatternBinder patterns)
{
    public Term Bind(IOperation expression)
    {
        recovery.Descend();
        OperatorBinder.RefuseExtensionOperator(expression);
        Term term = expression switch
        {
            { ConstantValue: { HasValue: true, Value: var value } } =>
                conversions.Constant(value, expression.Type, expression.Location()),
            IDefaultValueOperation => conversions.Default(expression.Type!, expression.Location()),
            IParenthesizedOperation inner => binder.Bind(inner.Operand),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
                frames.Current.This!,
            IConditionalAccessInstanceOperation => choices.AccessedObject,
            ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation
                or IPropertyReferenceOperation or IArrayElementReferenceOperation
                or IImplicitIndexerReferenceOperation => variables.Read(binder.Reference(expression)),
            IConversionOperation conversion => BindConversion(conversion),
            IBinaryOperation binary => operators.Bind(binary),
            IUnaryOperation { OperatorKind: not UnaryOperatorKind.Hat } unary => operators.Bind(unary),
            IConditionalOperation choice => choices.Bind(choice),
            ICoalesceOperation coalesce => choices.Bind(coalesce),
            ICoalesceAssignmentOperation assignment => assignments.Bind(assignment),
            IConditionalAccessOperation access => choices.Bind(access),
            ISwitchExpressionOperation choice => patterns.BindSwitch(choice),
            IIsPatternOperation test =>
                new ScalarTerm(patterns.Matches(test.Pattern, binder.Bind(test.Value))),
            ITupleOperation tuple => new TupleTerm([.. tuple.Elements.Select(binder.Bind)]),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation =>
                assignments.Bind((IAssignmentOperation)expression),
            ICompoundAssignmentOperation compound => assignments.Bind(compound),
            IIncrementOrDecrementOperation step => assignments.Bind(step),
            IInvocationOperation call => calls.Bind(call),
            IObjectCreationOperation creation => calls.BindCreation(creation),
            IArrayCreationOperation or ICollectionExpressionOperation => arrays.BindNewArray(expression),
            { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
                arrays.BindNewArray(expression),
            IThrowOperation thrown => userCode.Throw(thrown),
            _ => throw Unsupported(expression),
        };
        recovery.Ascend();
        return term;
    }

    private Term BindConversion(IConversionOperation conversion) => conversion.Operand switch
    {
        { Type: null, ConstantValue.HasValue: true }
            or IDefaultValueOperation { IsImplicit: false, Syntax: LiteralExpressionSyntax } =>
            conversions.Default(conversion.Type!, conversion.Location()),
        { Type: null } or IThrowOperation => binder.Bind(conversion.Operand),
        _ when conversion.IsTryCast => throw Unsupported(conversion.Location(), "'as'", "Use 'is' with a pattern"),
        var operand =>
            conversions.Cast(binder.Bind(operand), operand.Type, conversion.Type!, conversion.Location(), conversion),
    };
}
