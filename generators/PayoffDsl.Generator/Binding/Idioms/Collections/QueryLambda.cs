using PayoffDsl.Generator.Binding.Idioms.Objects;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>A delegate that is given to an operator of LINQ.</summary>
internal sealed class QueryLambda(BinderParts core, Invoker invoker, Term function, ITypeSymbol type, Location location)
{
    private readonly IMethodSymbol signature = ((INamedTypeSymbol)type).DelegateInvokeMethod!;

    public int Arity => signature.Parameters.Length;

    public ITypeSymbol Result => signature.ReturnType;

    public Location Location => location;

    /// <summary>Whether it is <c>x => x</c>.</summary>
    public bool IsIdentity => function is FunctionTerm { Method: { Parameters: [var only] } method }
        && core.Source.Read(method)?.Block.Operations
            is [IReturnOperation { ReturnedValue: IParameterReferenceOperation returned }]
        && returned.Parameter.Is(only);

    /// <param name="isInOrder">Whether C# is sure to make exactly the calls that generated code does.</param>
    public Term Apply(bool isInOrder, params Term[] arguments)
    {
        (int variables, int storages, int opening) =
            (core.Code.VariableCount, core.Storages.Count, core.Code.Opening.Count);
        bool HasEffect(BoundStatement statement) => statement.Assigned()?.Id < variables
            || (statement is BoundOperation { Op: Op.Store, Operands: [var handle, ..] }
                && !(handle is Literal { Value.Literal: int storage } && storage >= storages));
        Term result = new NoTerm();
        EquatableArray<BoundStatement> body =
            core.Code.Capture(() => result = invoker.Apply(function, type, location, arguments));
        if (!isInOrder && (body.Flatten().Any(HasEffect) || core.Code.Opening.Count > opening))
        {
            throw new RefusalException(
                Rules.Linq,
                location,
                "a lambda that changes something, where LINQ may skip or reorder its calls",
                "Make the changes in a 'foreach' loop, or in a 'Select' with 'ToArray()' right after it");
        }

        core.Code.Add(body);
        return result;
    }

    public Operand Test(bool isInOrder, params Term[] arguments) =>
        core.Coercions.ToScalar(Apply(isInOrder, arguments), Result, location);
}
