namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Something that can be read and perhaps assigned.</summary>
internal abstract record Place;

/// <summary>A local, as a term whose operands are its variables.</summary>
internal sealed record VariablePlace(Term Variables) : Place;

/// <summary>An element, by its checked position in its storage.</summary>
internal sealed record ElementPlace(ViewTerm View, Operand Position, int Site) : Place;

/// <summary>A name for a term, which nothing assigns.</summary>
internal sealed record FixedPlace(Term Value) : Place;

internal sealed record TuplePlace(IReadOnlyList<Place> Items) : Place;

internal sealed record DiscardPlace : Place;

/// <summary>A local whose declaration was refused. Its uses are not reported again.</summary>
internal sealed record RefusedPlace : Place;

/// <summary>A place of one of the idioms, which reads and writes itself.</summary>
internal abstract record MadePlace : Place
{
    public abstract Term Read();

    public abstract void Write(Term value, ITypeSymbol? type, Location location);
}

/// <summary>Returns a variable that can hold a <see cref="MadeTerm"/>, or null if the type needs none.</summary>
internal delegate Place? PlaceMaker(ITypeSymbol type, string? name, Location location);
