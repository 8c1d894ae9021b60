using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Decides which members with no source may be used, and uses them.</summary>
internal sealed class Externals(
    SourceReader source, StorageTable storages, TypeResolver types, UserCodeWriter userCode, Coercions coercions)
{
    public Term Use(ISymbol member, Term? receiver, IEnumerable<Term> arguments, Location location)
    {
        RefuseGenericDispatch(member, location);
        List<Term> terms = [.. arguments];
        if (terms.Append(receiver).Any(IsThePath))
        {
            throw new RefusalException(Rules.NoSource, location, member.Describe(), Rules.InsteadOf(member.Describe()));
        }

        RequireCallable(member, location);
        Operand? target = receiver switch
        {
            null => null,
            ObjectTerm { Path: { IsInList: false } path } when LibraryData.StaysInLibrary(member, path.Type, source) =>
                coercions.ToLibraryPart(path, member, location),
            _ => coercions.ToOpaque(receiver, member.ContainingType, location),
        };
        Operand Passed(Term term, int i) =>
            coercions.ToScalar(term, ((IMethodSymbol)member).Parameters[i].Type, location);
        return userCode.Member(member, target, terms.Select(Passed), location);
    }

    /// <summary>Returns the items of a tuple, also of one that came from code with no source.</summary>
    public TupleTerm Unpack(Term term, ITypeSymbol type, Location location) => term as TupleTerm ?? new TupleTerm(
    [
        .. (types.Resolve(type).TupleElements()
            ?? throw Unsupported(location, "a Deconstruct method", "Read the members one by one"))
            .Select(element => Use(element, term, [], location)),
    ]);

    /// <summary>Refuses a member such as <c>T.One</c>, whose meaning depends on a helper's type argument.</summary>
    private void RefuseGenericDispatch(ISymbol member, Location location)
    {
        INamedTypeSymbol owner = member.ContainingType;
        if ((member.IsStatic && member.IsPolymorphic()) || !types.Resolve(owner).Is(owner))
        {
            throw Unsupported(
                location,
                $"'{member.Describe()}' through a type parameter, as generic math does",
                "Write the helper for the type itself: for double, with literals and the functions of Math");
        }
    }

    private bool IsThePath(Term? term) => term is ViewTerm view
        ? Memory.StorageOf(view) is { } storage && storages[storage].Role == StorageRole.Draws
        : term is ScenarioTerm;

    private void RequireCallable(ISymbol member, Location location)
    {
        var method = member as IMethodSymbol;
        bool isGuard = method is { IsStatic: true } && method.Name.StartsWith("Throw", StringComparison.Ordinal);
        if (method is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor } && !isGuard)
        {
            throw new RefusalException(Rules.SideEffect, location, member.Describe());
        }

        if (method is not null && method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw Unsupported(
                location,
                $"a 'ref' or 'out' argument to '{member.Describe()}', which has no source here",
                "Call a form that returns its result");
        }

        if (member is IParameterSymbol || !source.IsVisible(member) || CodeNames.IsRetired(member.AsWritten()))
        {
            throw new RefusalException(Rules.Inaccessible, location, member.Describe());
        }
    }
}
