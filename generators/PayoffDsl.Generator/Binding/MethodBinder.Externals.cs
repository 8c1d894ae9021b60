using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

// What the compiler cannot see into is written out again, from its symbols, to run on values that all paths share.
// Whether they do is known only after analysis, so that error is reported later.
internal sealed partial class MethodBinder
{
    private Variable Foreign(DataType result, string format, ITypeSymbol subject, Location location, params Operand[] operands) =>
        code.Emit(result, Op.Foreign, operands, format, sites.Add(location), subject.Describe())!;

    /// <summary>Returns the format of an operand. An enum is an int in the kernel, so it is cast back.</summary>
    private string Argument(ITypeSymbol type, int number, Location location) =>
        Resolve(type).IsEnum() ? $"(({Visible(type, location).Code()})({{{Identifiers.Number(number)}}}))" : $"{{{Identifiers.Number(number)}}}";

    private Term BindCreation(IObjectCreationOperation creation)
    {
        Location location = Place(creation);
        if (creation.Constructor is { } constructor)
        {
            RequireAllowed(constructor, location);
        }

        // Only an object that cannot change can be shared by the paths, and made once for all of them.
        return creation is { Type: { IsReadOnly: true, IsRefLikeType: false }, Initializer: null, Constructor: { } chosen } && !source.HasSource(chosen)
            ? External(chosen, null, BindArguments(creation.Arguments, chosen), location)
            : throw Unsupported(creation);
    }

    private Term External(ISymbol member, Term? receiver, IReadOnlyList<Place> arguments, Location location)
    {
        var method = member as IMethodSymbol;
        ISymbol named = method?.AssociatedSymbol ?? member;
        bool isGuard = method is { IsStatic: true } && method.Name.StartsWith("Throw", StringComparison.Ordinal);
        List<Term> terms = [.. arguments.Select(Read)];
        if (terms.Append(receiver).Any(term => term is ScenarioTerm || (term is ViewTerm view && Memory.StorageOf(view) is { } storage && storages[storage].Role == StorageRole.Draws)))
        {
            throw Refuse(Rules.NoSource, location, member.Describe());
        }

        if (method is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor } && !isGuard)
        {
            throw Refuse(Rules.SideEffect, location, member.Describe());
        }

        if (method is not null && method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw Refuse(Rules.Unsupported, location, $"a 'ref' or 'out' argument to '{member.Describe()}', which has no source here", "Call a form that returns its result");
        }

        if (member is IParameterSymbol || !source.IsVisible(member))
        {
            throw Refuse(Rules.Inaccessible, location, member.Describe());
        }

        List<Operand> operands = receiver is null ? [] : [ToOpaque(receiver, member.ContainingType, location)];
        string target = receiver is null ? Visible(member.ContainingType, location).Code() : Receiver(operands[0], member.ContainingType, location);
        string list = string.Join(", ", terms.Select((term, i) =>
        {
            // The cast picks the overload that the user's call did.
            ITypeSymbol type = method!.Parameters[i].Type;
            operands.Add(ToScalar(term, type, location));
            bool needsCast = type.AsScalar() is null && !type.IsSpan() && operands[^1].Type != ScalarType(type, location);
            return (needsCast ? $"({Visible(type, location).Code()})" : "") + Argument(type, operands.Count - 1, location);
        }));
        string typeArguments = method is { Arity: > 0 } ? $"<{string.Join(", ", method.TypeArguments.Select(type => Visible(type, location).Code()))}>" : "";
        string format = named switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {target}({list})",
            IPropertySymbol { IsIndexer: true } => $"{target}[{list}]",
            IMethodSymbol => $"{target}.{Identifiers.Escape(named.Name)}{typeArguments}({list})",
            _ => $"{target}.{Identifiers.Escape(((named as IFieldSymbol)?.CorrespondingTupleField ?? named).Name)}",
        };

        ITypeSymbol result = method is { MethodKind: MethodKind.Constructor } ? member.ContainingType : method?.ReturnType ?? member.ValueType()!;
        bool isData = (source.HasSource(member) || member.ContainingType.IsTupleType) && !member.IsPolymorphic() && member.ContainingType.TypeKind != TypeKind.Delegate;
        return code.Emit(
            result.SpecialType == SpecialType.System_Void ? null : ScalarType(result, location),
            isData ? Op.Foreign : Op.External,
            operands,
            result.IsEnum() ? $"((int){format})" : format,
            sites.Add(location),
            (isData ? member.ContainingType : member).Describe()) is { } value ? new ScalarTerm(value) : new NoTerm();
    }

    private string Receiver(Operand receiver, INamedTypeSymbol owner, Location location) =>
        receiver.Type.IsOpaque && receiver.Type != ScalarType(owner, location) ? $"(({Visible(owner, location).Code()}){{0}})" : Argument(owner, 0, location);
}
