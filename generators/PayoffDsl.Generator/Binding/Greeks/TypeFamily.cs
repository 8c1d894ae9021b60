namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>The types whose code can set an object's members, and the symbols that this code speaks of.</summary>
internal sealed class TypeFamily
{
    /// <param name="type">The exact type of the object.</param>
    public TypeFamily(ITypeSymbol type) =>
        Types = [.. type.Lineage().Where(kin => !kin.IsOfFramework()).Select(kin => kin.OriginalDefinition)];

    /// <summary>The type first, then its base types.</summary>
    public List<INamedTypeSymbol> Types { get; }

    public bool IsOwn(ISymbol member) =>
        member.ContainingType is { } owner && Types.Any(relative => relative.Is(owner.OriginalDefinition));

    /// <summary>
    /// The local, parameter, local function or instance member of this type that an expression is, or calls.
    /// </summary>
    public ISymbol? Named(IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFieldReferenceOperation { Field.AssociatedSymbol: IPropertySymbol property } => property,
        IMemberReferenceOperation { Instance: not null, Member: var member } when IsOwn(member) => member,
        IMethodReferenceOperation { Method: { MethodKind: MethodKind.LocalFunction } function } => function,
        IInvocationOperation { TargetMethod: var method }
            when method.MethodKind == MethodKind.LocalFunction || (!method.IsStatic && IsOwn(method)) =>
            method.IsPolymorphic() ? method.ImplementationIn(Types[0]) : method,
        _ => null,
    };

    /// <summary>The local, parameter or member that an expression is, or is part of.</summary>
    public ISymbol? Holder(IOperation? operation) => ValueShapes.Containers(operation)
        .Where(part => part is not IInvocationOperation)
        .Select(Named)
        .FirstOrDefault(symbol => symbol is not null);

    /// <summary>Lists the symbols from which a derivative could flow into a value.</summary>
    public IEnumerable<ISymbol> Mentioned(IOperation value)
    {
        bool Carries(IOperation part) =>
            part is not (IThrowOperation or INameOfOperation) && (part == value || ValueShapes.IsContinuous(part));
        IOperation[] roots = Carries(value) ? [value] : [];
        return Walks.DepthFirst(roots, whole => whole.ChildOperations.Reverse().Where(Carries))
            .SelectMany(MentionedDirectly)
            .Where(symbol => symbol is IMethodSymbol || ValueShapes.IsContinuous(symbol));
    }

    private IEnumerable<ISymbol> MentionedDirectly(IOperation operation)
    {
        // Code that is handed the object itself may read any member.
        if (operation is IInstanceReferenceOperation { Parent: IArgumentOperation or IConversionOperation })
        {
            return Types.SelectMany(relative => relative.GetMembers())
                .Where(member => !member.IsStatic && member.ValueType() is not null);
        }

        return Named(operation) is { } symbol ? [symbol] : [];
    }
}
