namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>A field, a stored property or a captured parameter of an object, and where its value came from.</summary>
internal sealed class StoredMember
{
    public StoredMember(MemberPath holder, ISymbol symbol, MemberFlow flow, SourceReader source)
    {
        Symbol = symbol;
        Name = NameOf(symbol, holder.Type, source);
        IsRead = holder.Children.Find(symbol) is { IsRead: true };
        (Sources, Derivation derivation) = flow.Origin(Named, Named.IsPublicMember());

        // A public member stands for the argument of the same name, whatever checks or copies lie between them.
        bool StandsFor(ISymbol from) => from is ILocalSymbol or IMethodSymbol || from.IsNamedLike(Named);
        IsGiven = derivation == Derivation.Copied
            || Sources.Count == 0
            || (derivation == Derivation.Passed && Named.IsPublicMember() && Sources.All(StandsFor));
    }

    public ISymbol Symbol { get; }

    /// <summary>The member as the source names it: a property, where the symbol is the field behind one.</summary>
    public ISymbol Named => Symbol.AsWritten();

    /// <summary>Its name, or that of the public property that returns it.</summary>
    public string Name { get; set; }

    /// <summary>Whether a derived type uses its own name for something else.</summary>
    public bool IsShadowed { get; set; }

    public HashSet<ISymbol> Sources { get; }

    /// <summary>Whether it holds what the caller gave, and not something computed from that.</summary>
    public bool IsGiven { get; }

    public bool IsRead { get; }

    public bool IsPublic => Symbol.IsPublicMember();

    /// <summary>Whether both hold the same argument.</summary>
    public bool IsTwinOf(StoredMember other) => IsGiven && other.IsGiven
        && (Sources.Overlaps(other.Sources)
            || Sources.Contains(other.Symbol.OriginalDefinition)
            || other.Sources.Contains(Symbol.OriginalDefinition));

    public bool ComesFromArgument(string name) => Sources.Any(argument => argument.IsNamedLike(name));

    private static string NameOf(ISymbol symbol, ITypeSymbol holder, SourceReader source)
    {
        if (holder.TupleElements() is { } elements)
        {
            return elements.First(element => symbol.Is(element.Positional())).Name;
        }

        ISymbol named = symbol.AsWritten();
        IEnumerable<IPropertySymbol> getters = holder.GetMembers().OfType<IPropertySymbol>()
            .Where(property => property.IsPublicMember() && symbol.OriginalDefinition.Is(Returned(property, source)));
        return (named.IsPublicMember() ? named : getters.FirstOrDefault() ?? named).Name;
    }

    /// <summary>The member or the parameter that a property does no more than return.</summary>
    private static ISymbol? Returned(IPropertySymbol property, SourceReader source)
    {
        if (property.GetMethod is not { } getter || source.Read(getter) is not { Returns: [var only] })
        {
            return null;
        }

        IOperation? value = (only.ReturnedValue as IConversionOperation)?.Operand ?? only.ReturnedValue;
        return (value as IMemberReferenceOperation)?.Member ?? (value as IParameterReferenceOperation)?.Parameter;
    }
}
