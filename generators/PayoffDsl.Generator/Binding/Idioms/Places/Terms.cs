using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>An object of exactly this type, as the places of its fields.</summary>
internal sealed record InstanceTerm(INamedTypeSymbol Type, IReadOnlyDictionary<ISymbol, Place> Fields)
    : MadeTerm($"an object of type '{Type.Describe()}' that is made on the path")
{
    /// <summary>Whether its constructor or its initialiser is still running.</summary>
    public bool IsBeingBuilt { get; set; }

    /// <summary>The list that it is, if its class is derived from <c>List</c>.</summary>
    public Term? Base { get; set; }

    // It is itself alone, whatever it holds.
    public bool Equals(InstanceTerm? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Fields.GetHashCode();
}

/// <summary>An array of arrays, tuples or objects, as one array for each number in an item.</summary>
internal sealed record TableTerm(ITypeSymbol Item, IReadOnlyList<ViewTerm> Columns)
    : MadeTerm("an array of arrays or objects that is made on the path");

/// <summary>One of several terms, by a number that the path has set.</summary>
internal sealed record ChoiceTerm(Operand Tag, IReadOnlyList<(int Tag, Term Term)> Options)
    : MadeTerm("a choice between objects, lists or lambdas");

/// <summary>A null, or a struct's default.</summary>
internal sealed record DefaultTerm : MadeTerm
{
    public DefaultTerm()
        : base("a null") => IsNull = CodeBuilder.Bool(true);

    /// <summary>Whether a term is this, or the core language's form of the same.</summary>
    public static bool Is(Term term) => term is DefaultTerm
        or ScalarTerm { Operand: Literal { Type.IsOpaque: true } }
        or ViewTerm { Handle: Literal { Value.Literal: ArrayFlow.NoStorage } };
}
