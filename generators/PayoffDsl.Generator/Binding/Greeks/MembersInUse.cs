namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>
/// Finds the stored members that some code can read, through all that it calls. Dates that are computed from a list of
/// coupons then refuse the Greeks of their times, and not of their amounts.
/// </summary>
internal sealed class MembersInUse(SourceReader source)
{
    private readonly HashSet<ISymbol> used = new(SymbolEqualityComparer.Default);

    /// <summary>Returns null if an object gets to code whose reads cannot be seen.</summary>
    public static HashSet<ISymbol>? Of(IEnumerable<IOperation> code, SourceReader source)
    {
        var search = new MembersInUse(source);
        return code.All(search.CanFollow) ? search.used : null;
    }

    private static bool IsObject(IOperation? value) => value?.Type is { } type && ValueShapes.IsContinuous(type)
        && !type.HasGreeks() && !(type.IsValueType && type.IsOfFramework() && type is INamedTypeSymbol { Arity: 0 });

    private static bool IsBeingBuilt(IOperation value) => value is IInstanceReferenceOperation
    {
        Parent: IInvocationOperation { TargetMethod.MethodKind: MethodKind.Constructor },
    };

    private bool CanFollow(IOperation code) => code.DescendantsAndSelf().All(operation => operation switch
    {
        IParameterReferenceOperation captured => Note(captured.Parameter),
        IFieldReferenceOperation read => Note(read.Field.AsWritten()),
        IPropertyReferenceOperation { Property: var property } when IsStored(property) => Note(property),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } => CanFollow(getter, operation),
        IInvocationOperation call => CanFollow(call.TargetMethod, operation),
        IMethodReferenceOperation group => group.Method.IsOfFramework(),
        IObjectCreationOperation { Constructor: { } constructor } => CanFollow(constructor, operation),
        IConversionOperation { OperatorMethod: { } method } => CanFollow(method, operation),
        IBinaryOperation { OperatorMethod: { } method } => CanFollow(method, operation),
        IUnaryOperation { OperatorMethod: { } method } => CanFollow(method, operation),
        ICompoundAssignmentOperation { OperatorMethod: { } method } => CanFollow(method, operation),
        IForEachLoopOperation loop => loop.LoopControlVariable is IVariableDeclaratorOperation
            && ValueShapes.WithoutChecks(loop.Collection).Type is { } type
            && (type is IArrayTypeSymbol || type.IsOfFramework()),
        IDeconstructionAssignmentOperation parts => ValueShapes.WithoutChecks(parts.Value) is ITupleOperation,
        IRecursivePatternOperation pattern => pattern.DeconstructionSubpatterns.IsEmpty,
        IIncrementOrDecrementOperation step => step.OperatorMethod is null,
        _ => operation is not (IWithOperation or IInvalidOperation) && operation.Type?.TypeKind != TypeKind.Dynamic,
    });

    private bool CanFollow(IMethodSymbol method, IOperation call)
    {
        // The framework can only move objects about, or hand them to lambdas, whose code is followed where it stands.
        bool IsUnseenDelegate(IOperation part) =>
            part.Type?.TypeKind == TypeKind.Delegate && part is not IDelegateCreationOperation;
        List<IOperation> inputs = [.. call.ChildOperations.Select(part => (part as IArgumentOperation)?.Value ?? part)];
        if (method.IsOfFramework() && !inputs.Any(IsUnseenDelegate))
        {
            return true;
        }

        return method is { MethodKind: not MethodKind.Constructor } && !method.IsPolymorphic()
            && source.Read(method) is { } body
            ? !used.Add(method.OriginalDefinition) || CanFollow(body.Block)
            : !inputs.Any(input => IsObject(input) && !IsBeingBuilt(input));
    }

    private bool IsStored(IPropertySymbol property) => !property.IsPolymorphic() && (source.HasSource(property)
        ? property.BackingField() is not null
        : LibraryData.IsPlain(property, property.ContainingType, source));

    private bool Note(ISymbol member)
    {
        used.Add(member.OriginalDefinition);
        return true;
    }
}
