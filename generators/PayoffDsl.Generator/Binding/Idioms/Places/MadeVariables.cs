using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>Chooses how a variable holds what is made on the path.</summary>
internal sealed class MadeVariables(BinderParts core, Layout layout)
{
    private readonly HashSet<ISymbol> unfinished = new(SymbolEqualityComparer.Default);

    /// <inheritdoc cref="PlaceMaker"/>
    public Place? New(ITypeSymbol type, string? name, Location location) => New(type, name, location, isField: false);

    /// <summary>Returns variables for the fields of an object of exactly this type.</summary>
    public CompositePlace Fields(INamedTypeSymbol type, string? name, Location location, Place? exists = null)
    {
        Place Field(ISymbol field, ITypeSymbol held)
        {
            string own = Identifiers.Camel(field.Name), full = name is null ? own : name + Identifiers.Pascal(own);
            return New(held, full, location, isField: true) ?? core.Variables.NewPlainPlace(held, full, location);
        }

        bool isOutermost = unfinished.Add(type);
        try
        {
            return CompositePlace.Of(core, type, Field, exists);
        }
        finally
        {
            _ = isOutermost && unfinished.Remove(type);
        }
    }

    private Place? New(ITypeSymbol type, string? name, Location location, bool isField)
    {
        if (IsCopied(type))
        {
            return type is INamedTypeSymbol named
                ? Fields(named, name, location, type.IsValueType ? null : Variable(new(DataType.Bool), name + "Exists"))
                : layout.Lay(type, location, cell => Variable(cell, null));
        }

        bool refersToObjects = type is { IsReferenceType: true, TypeKind: not TypeKind.Dynamic }
            && type.SpecialType != SpecialType.System_String
            && !(type is IArrayTypeSymbol && type.AsSequence() is not null);
        bool isLegByValue = core.Findings.TracesObjects && LegCalls.IsCompiledContract(type, core.Source);
        return refersToObjects || isLegByValue ? new ChoicePlace(core, type, name, location, isField) : null;
    }

    private bool IsCopied(ITypeSymbol type)
    {
        if (type.TupleElements() is { } items)
        {
            return items.Select(item => core.Types.Resolve(item.Type))
                .Any(item => IsCopied(item) || core.Findings.IsMade(item));
        }

        // Generated code could not name it.
        if (type.IsValueType && ObjectFields.AreKnown(type, core.Source) && !core.Source.IsVisible(type))
        {
            core.Findings.NoteMade(type);
        }

        return core.Findings.IsMade(type)
            && !unfinished.Contains(type)
            && !type.IsList()
            && (type.IsValueType || !core.Findings.HasIdentity(type));
    }

    private VariablePlace Variable(Cell cell, string? name)
    {
        Variable variable = core.Code.NewVariable(cell.Type, name);
        if (cell.IsHandle)
        {
            core.Safety.NoteHandle(variable);
        }

        return new VariablePlace(new ScalarTerm(variable));
    }
}
