using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

// What the compiler cannot see into is written out again, from its symbols, to run on values that all paths share.
// Whether they do is known only after analysis, so that error is reported later.
internal sealed partial class MethodBinder
{
    /// <summary>The place of an operand in a format string.</summary>
    private static string Slot(int number) => "{" + Literals.Number(number) + "}";

    private Variable Foreign(
        DataType result, string format, ITypeSymbol subject, Location location, params Operand[] operands) =>
        code.Emit(result, Op.Foreign, operands, format, sites.Add(location), subject.Describe())!;

    /// <summary>Returns the format of an operand. An enum is an int in the kernel, so it is cast back.</summary>
    private string Argument(ITypeSymbol type, int number, Location location) =>
        Resolve(type).IsEnum() ? $"(({Visible(type, location).Code()})({Slot(number)}))" : Slot(number);

    private Term BindCreation(IObjectCreationOperation creation)
    {
        Location location = Place(creation);
        if (creation.Constructor is { } constructor)
        {
            RequireAllowed(constructor, location);
        }

        // Only an object that cannot change can be shared by the paths, and made once for all of them.
        bool isImmutable = creation is { Type: { IsReadOnly: true, IsRefLikeType: false }, Initializer: null };
        return isImmutable && creation.Constructor is { } chosen && !source.HasSource(chosen)
            ? External(chosen, null, BindArguments(creation.Arguments, chosen), location)
            : throw Unsupported(creation);
    }

    private Term External(ISymbol member, Term? receiver, IReadOnlyList<Place> arguments, Location location)
    {
        RefuseGenericDispatch(member, location);
        List<Term> terms = [.. arguments.Select(Read)];
        if (terms.Append(receiver).Any(IsThePath))
        {
            throw Refuse(Rules.NoSource, location, member.Describe());
        }

        RequireCallable(member, location);
        (string format, List<Operand> operands) = Spell(member, receiver, terms, location);
        ITypeSymbol result = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => member.ContainingType,
            IMethodSymbol method => method.ReturnType,
            _ => member.ValueType()!,
        };
        bool isData = (source.HasSource(member) || member.ContainingType.IsTupleType)
            && !member.IsPolymorphic()
            && member.ContainingType.TypeKind != TypeKind.Delegate;
        Variable? value = code.Emit(
            result.SpecialType == SpecialType.System_Void ? null : ScalarType(result, location),
            isData ? Op.Foreign : Op.External,
            operands,
            result.IsEnum() ? $"((int){format})" : format,
            sites.Add(location),
            (isData ? member.ContainingType : member).Describe());
        return value is null ? new NoTerm() : new ScalarTerm(value);
    }

    /// <summary>Refuses a member such as <c>T.One</c>, whose meaning depends on a helper's type argument.</summary>
    private void RefuseGenericDispatch(ISymbol member, Location location)
    {
        if ((member.IsStatic && member.IsPolymorphic()) || !Resolve(member.ContainingType).Is(member.ContainingType))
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
            throw Refuse(Rules.SideEffect, location, member.Describe());
        }

        if (method is not null && method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw Unsupported(
                location,
                $"a 'ref' or 'out' argument to '{member.Describe()}', which has no source here",
                "Call a form that returns its result");
        }

        if (member is IParameterSymbol || !source.IsVisible(member))
        {
            throw Refuse(Rules.Inaccessible, location, member.Describe());
        }
    }

    /// <summary>Returns the format string that calls or reads a member, and the operands that go into it.</summary>
    private (string Format, List<Operand> Operands) Spell(
        ISymbol member, Term? receiver, List<Term> terms, Location location)
    {
        var method = member as IMethodSymbol;
        ISymbol named = method?.AssociatedSymbol ?? member;
        List<Operand> operands = receiver is null ? [] : [ToOpaque(receiver, member.ContainingType, location)];
        string target = receiver is null
            ? Visible(member.ContainingType, location).Code()
            : Receiver(operands[0], member.ContainingType, location);
        string list = string.Join(", ", terms.Select((term, i) =>
        {
            // The cast picks the overload that the user's call did.
            ITypeSymbol type = method!.Parameters[i].Type;
            operands.Add(ToScalar(term, type, location));
            bool needsCast = type.AsScalar() is null
                && !type.IsSpan()
                && operands[^1].Type != ScalarType(type, location);
            string cast = needsCast ? $"({Visible(type, location).Code()})" : "";
            return cast + Argument(type, operands.Count - 1, location);
        }));
        string typeArguments = method is { Arity: > 0 }
            ? $"<{string.Join(", ", method.TypeArguments.Select(type => Visible(type, location).Code()))}>"
            : "";
        string format = named switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {target}({list})",
            IPropertySymbol { IsIndexer: true } => $"{target}[{list}]",
            IMethodSymbol => $"{target}.{Identifiers.Escape(named.Name)}{typeArguments}({list})",
            _ => $"{target}.{Identifiers.Escape(((named as IFieldSymbol)?.Positional() ?? named).Name)}",
        };
        return (format, operands);
    }

    private string Receiver(Operand receiver, INamedTypeSymbol owner, Location location) =>
        receiver.Type.IsOpaque && receiver.Type != ScalarType(owner, location)
            ? $"(({Visible(owner, location).Code()}){{0}})"
            : Argument(owner, 0, location);
}
