using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds the methods of arrays and spans that are part of the language.</summary>
internal sealed class ArrayMethodBinder(
    IBinder binder, CodeBuilder code, Memory memory, TypeResolver types, Sequences sequences)
{
    /// <summary>Binds a method of an array or a span, or returns null if it is not one that the language has.</summary>
    public Term? Bind(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method is { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array }
            && types.Resolve(method.ReturnType).AsSequence() is { } empty)
        {
            return memory.Allocate(empty.Element, [Int(0)], code.Site(call.Location()));
        }

        IEnumerable<IOperation> values = call.Arguments.Select(argument => argument.Value);
        List<IOperation> written = call.Instance is null ? [.. values] : [call.Instance, .. values];
        if (!IsArrayMethod(method) || written is not [var first, ..])
        {
            return null;
        }

        if (!IsSequence(first))
        {
            return !method.ReturnsVoid ? null : throw Unsupported(
                call.Location(),
                $"'{method.Describe()}' on an array of anything but numbers, bools or enums",
                "Write it as a loop that assigns each item");
        }

        // They are evaluated in the order that they are written, and matched in the order of the parameters.
        List<object> bound = [.. written.Select(BindArrayArgument)];
        int offset = call.Instance is null ? 0 : 1, site = code.Site(call.Location());
        int Ordinal(int i) => i < offset ? -1 : call.Arguments[i - offset].Parameter!.Ordinal;
        List<object> arguments = [.. Enumerable.Range(0, bound.Count).OrderBy(Ordinal).Select(i => bound[i])];
        return ArrayResult(method.Name, arguments, site) ?? (ArrayEffect(method.Name, arguments, site)
            ? new NoTerm()
            : throw Unsupported(
                call.Location(),
                $"this form of '{method.Describe()}'",
                "Write it as a loop, or call the plain form on a slice"));
    }

    private static ITypeSymbol? TypeAsWritten(IOperation value) =>
        value is IConversionOperation { IsImplicit: true, Operand.Type: { } inner } ? inner : value.Type;

    private static bool IsArrayMethod(IMethodSymbol method)
    {
        INamedTypeSymbol owner = method.ContainingType;
        return method.Name switch
        {
            "ToArray" => method.IsOfFramework(),
            "Slice" or "AsSpan" or "Fill" or "Clear" or "CopyTo" or "Copy" or "Clone" or "GetLength" or "Sort"
                or "Reverse" => owner.SpecialType == SpecialType.System_Array
                    || owner.IsSpan()
                    || owner.IsImmutableArray()
                    || owner.IsNamed("System", "MemoryExtensions"),
            _ => false,
        };
    }

    private bool IsSequence(IOperation value) =>
        TypeAsWritten(value) is { } type && types.Resolve(type).AsSequence() is not null;

    /// <summary>Returns an operand for a scalar, and a term for anything else.</summary>
    private object BindArrayArgument(IOperation value) => binder.Bind(value) switch
    {
        var term when IsSequence(value) => sequences.ToView(term, TypeAsWritten(value)!, value.Location()),
        ScalarTerm { Operand: { Type.IsOpaque: false } operand } => operand,
        var term => term,
    };

    private Term? ArrayResult(string method, List<object> arguments, int site) => (method, arguments) switch
    {
        ("AsSpan", [ViewTerm view]) => view,
        ("Slice" or "AsSpan", [ViewTerm view, Operand start]) => memory.Slice(view, start, null),
        ("Slice" or "AsSpan", [ViewTerm view, Operand start, Operand length]) => memory.Slice(view, start, length),
        ("ToArray" or "Clone", [ViewTerm view]) => memory.Clone(view, site),
        ("GetLength", [ViewTerm view, Literal { Value.Literal: int dimension and >= 0 }])
            when dimension < Math.Max(1, view.Extents.Count) =>
            new ScalarTerm(memory.NonNull(view).Extents.Count == 0 ? view.Length : view.Extents[dimension]),
        _ => null,
    };

    private bool ArrayEffect(string method, List<object> arguments, int site)
    {
        ViewTerm Part(ViewTerm view, Operand start, Operand? length = null) => memory.Slice(view, start, length);
        Action? effect = (method, arguments) switch
        {
            ("Fill", [ViewTerm view, Operand value]) => () => memory.Fill(view, value, site),
            ("Fill", [ViewTerm view, Operand value, Operand start, Operand count]) =>
                () => memory.Fill(Part(view, start, count), value, site),
            ("Clear", [ViewTerm view]) => () => memory.Fill(view, Zero(view.Element), site),
            ("Clear", [ViewTerm view, Operand start, Operand count]) =>
                () => memory.Fill(Part(view, start, count), Zero(view.Element), site),
            ("CopyTo", [ViewTerm from, ViewTerm to]) => () => memory.Copy(from, to, site),
            ("CopyTo", [ViewTerm from, ViewTerm to, Operand start]) => () => memory.Copy(from, Part(to, start), site),
            ("Copy", [ViewTerm from, ViewTerm to, Operand count]) when from.Element == to.Element =>
                () => memory.Copy(Part(from, Int(0), count), to, site),
            ("Copy", [ViewTerm from, Operand start, ViewTerm to, Operand target, Operand count])
                when from.Element == to.Element =>
                () => memory.Copy(Part(from, start, count), Part(to, target), site),
            ("Sort", [ViewTerm view]) when view.Element != DataType.Bool => () => memory.Sort(view, site),
            ("Reverse", [ViewTerm view]) => () => memory.Reverse(view, site),
            _ => null,
        };
        effect?.Invoke();
        return effect is not null;
    }
}
