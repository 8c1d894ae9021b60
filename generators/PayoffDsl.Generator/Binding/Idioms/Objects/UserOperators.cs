using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Inlines the project's own operators and conversions, where values of the path go into them.</summary>
internal sealed class UserOperators(BinderParts core)
{
    /// <summary>Returns null for any other expression.</summary>
    public Term? Bind(IOperation expression) => expression switch
    {
        IBinaryOperation { IsLifted: false, OperatorMethod: { } method } binary
            when binary.OperatorKind is not (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
                && IsInlined(method, binary) =>
            Call(method, binary, Passed(binary.LeftOperand, method, 0), Passed(binary.RightOperand, method, 1)),
        IUnaryOperation { IsLifted: false, OperatorMethod: { } method } unary when IsInlined(method, unary) =>
            Call(method, unary, Passed(unary.Operand, method, 0)),
        IConversionOperation { OperatorMethod: { } method, Operand: var operand } conversion
            when operand.Type?.IsNullable() == false && IsInlined(method, conversion) => core.Conversions.Cast(
                Call(method, conversion, Passed(operand, method, 0)),
                method.ReturnType,
                conversion.Type!,
                conversion.Location()),
        ICompoundAssignmentOperation { IsLifted: false, OperatorMethod: { IsStatic: true } method } update
            when update.InConversion.IsIdentity && update.OutConversion.IsIdentity && IsInlined(method, update) =>
            Update(update, method),
        _ => null,
    };

    private bool IsInlined(IMethodSymbol method, IOperation expression)
    {
        INamedTypeSymbol owner = method.ContainingType;
        if (core.Source.Read(method) is null || !ObjectFields.AreKnown(owner, core.Source))
        {
            return false;
        }

        int site = core.Site(expression.Location());
        bool isInlined = core.Findings.IsInlined(site)
            || !core.Source.IsVisible(owner)
            || method.Parameters.Select(parameter => parameter.Type).Append(owner)
                .Any(type => core.Findings.IsMade(core.Types.Resolve(type)));
        core.Findings.OpenCalls.UnionWith(isInlined ? [] : [site]);
        return isInlined;
    }

    private Term Passed(IOperation operand, IMethodSymbol method, int ordinal) => core.Conversions.Cast(
        core.Binder.Bind(operand), operand.Type!, method.Parameters[ordinal].Type, operand.Location());

    private Term Call(IMethodSymbol method, IOperation expression, params Term[] operands) => core.Inliner.Inline(
        method, null, [.. operands.Select(operand => new FixedPlace(operand))], expression.Location(), null);

    private Term Update(ICompoundAssignmentOperation update, IMethodSymbol method)
    {
        Place target = core.Binder.Target(update.Target);
        Term result = Call(method, update, core.Read(target), Passed(update.Value, method, 1));
        core.Variables.Write(target, result, method.ReturnType, update.Location());
        return result;
    }
}
