using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds the expressions that evaluate one of two sides: <c>?:</c>, <c>??</c> and <c>?.</c>.</summary>
internal sealed class ChoiceBinder(
    IBinder binder, CodeBuilder code, Coercions coercions, Conversions conversions, Variables variables)
{
    /// <summary>The objects whose members the open <c>?.</c> expressions read.</summary>
    private readonly Stack<Term> accessedObjects = new();

    public Term AccessedObject => accessedObjects.Peek();

    public Term Bind(IConditionalOperation choice) => Choose(
        binder.Scalar(choice.Condition),
        choice,
        () => binder.Bind(choice.WhenTrue),
        () => binder.Bind(choice.WhenFalse!));

    private Term Choose(Operand condition, IOperation expression, Func<Term> whenTrue, Func<Term> whenFalse)
    {
        Location location = expression.Location();
        Place result = expression.Type is { SpecialType: not SpecialType.System_Void } type
            ? variables.NewPlace(type, null, location)
            : new DiscardPlace();
        code.If(
            condition,
            () => variables.Write(result, whenTrue(), expression.Type, location),
            () => variables.Write(result, whenFalse(), expression.Type, location));
        return variables.Read(result);
    }

    public Term Bind(ICoalesceOperation coalesce)
    {
        Term value = binder.Bind(coalesce.Value);
        ITypeSymbol type = coalesce.Value.Type!;
        return Choose(
            coercions.IsNull(value, type, coalesce.Location()),
            coalesce,
            () => binder.Bind(coalesce.WhenNull),
            () => conversions.Cast(value, type, coalesce.Type!, coalesce.Location()));
    }

    public Term Bind(IConditionalAccessOperation access)
    {
        Term value = binder.Bind(access.Operation);
        ITypeSymbol type = access.Operation.Type!;
        Location location = access.Location();
        Operand isNull = coercions.IsNull(value, type, location);
        return Choose(isNull, access, () => conversions.Default(access.Type!, location), () =>
        {
            ITypeSymbol present = type.IsValueType ? ((INamedTypeSymbol)type).TypeArguments[0] : type;
            accessedObjects.Push(conversions.Cast(value, type, present, location));
            Term member = binder.Bind(access.WhenNotNull);
            accessedObjects.Pop();
            return conversions.Cast(member, access.WhenNotNull.Type!, access.Type!, location);
        });
    }
}
