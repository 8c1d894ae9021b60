using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    private Operand Length(Term items, ITypeSymbol type, Location location)
    {
        switch (items)
        {
            case ViewTerm view:
                return (type.IsSpan() ? view : NonNull(view)).Length;
            case ObjectTerm { Path: var path } when path.Type.IsJagged():
                RequireNotNull(path);
                return code.Compute(Op.Subtract, memory.RowStarts(path).Length, Int(1));
            default:
                return Foreign(DataType.Int, type.IsList() ? "{0}.Count" : "{0}.Length", type, location, ToOpaque(items, type, location));
        }
    }

    private Place Item(Term items, ITypeSymbol type, ITypeSymbol element, IReadOnlyList<Operand> indices, Location location)
    {
        switch (items)
        {
            case ViewTerm view:
                return memory.Element(view.Origin is null || type.IsSpan() ? view : NonNull(view), indices, sites.Add(location));
            case ObjectTerm { Path: var path } when path.Type.IsJagged():
                return new FixedPlace(memory.Row(path, indices[0], sites.Add(location)));
            default:
                string access = $"{{0}}[{string.Join(", ", indices.Select((_, i) => $"{{{Identifiers.Number(i + 1)}}}"))}]";
                return new FixedPlace(new ScalarTerm(Foreign(
                    ScalarType(element, location), element.IsEnum() ? $"((int){access})" : access, type, location, [ToOpaque(items, type, location), .. indices])));
        }
    }

    private Place BindElement(IOperation collection, IReadOnlyList<IOperation> indices, IOperation whole)
    {
        Term items = Bind(collection);
        ITypeSymbol type = Resolve(collection.Type!);
        Location location = Place(whole);
        Operand Position(IOperation index) => index switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd => code.Compute(Op.Subtract, Length(items, type, location), Scalar(fromEnd.Operand)),
            IConversionOperation { Type.Name: "Index" } conversion => Position(conversion.Operand),
            _ => Scalar(index) is var value && value.Type == DataType.Int
                ? value
                : throw Refuse(Rules.Unsupported, Place(index), $"an index of type '{index.Type!.Describe()}'", "Use an int, or write '^1' or 'a..b' inside the brackets"),
        };

        if (indices is not [IRangeOperation range])
        {
            return Item(items, type, whole.Type!, [.. indices.Select(Position)], location);
        }

        Operand start = range.LeftOperand is null ? Int(0) : Position(range.LeftOperand);
        Operand? length = range.RightOperand is null ? null : code.Compute(Op.Subtract, Position(range.RightOperand), start);
        ViewTerm slice = memory.Slice(ToView(items, type, location), start, length);
        return new FixedPlace(type.IsSpan() ? slice : memory.Clone(slice, sites.Add(location)));
    }

    /// <summary>Binds <c>new</c>, <c>stackalloc</c> or a collection expression.</summary>
    private ViewTerm BindNewArray(IOperation creation)
    {
        ITypeSymbol? type = creation.Type is IPointerTypeSymbol ? creation.Parent?.Type : creation.Type;
        if (type is null || Resolve(type).AsSequence() is not { } sequence || type.Name == "List")
        {
            throw creation.Kind == OperationKind.None
                ? Refuse(Rules.Unsupported, Place(creation), "'stackalloc' of this type", "Use a Span of double, int, bool or an enum")
                : Unsupported(creation);
        }

        static IEnumerable<IOperation> Leaves(IOperation item) => item is IArrayInitializerOperation row ? row.ElementValues.SelectMany(Leaves) : [item];
        (IEnumerable<IOperation> sizes, IEnumerable<IOperation> elements) = creation switch
        {
            IArrayCreationOperation array => (array.DimensionSizes, array.Initializer is null ? [] : Leaves(array.Initializer)),
            ICollectionExpressionOperation collection => ([], collection.Elements),

            // Roslyn has no operation for stackalloc. Its children are its size and then its elements.
            _ => (creation.ChildOperations.Take(1), creation.ChildOperations.Skip(1)),
        };
        List<Operand> extents = [.. sizes.Select(size => Widen(Bind(size), DataType.Int, size.Type, Place(size)))];
        List<Term> items = [.. elements.Select(item => item is ISpreadOperation { Operand: var spread } ? ToView(Bind(spread), spread.Type!, Place(spread)) : Bind(item))];
        Operand Size(Term item) => (item as ViewTerm)?.Length ?? Int(1);
        if (extents.Count == 0)
        {
            extents.Add(items.Aggregate<Term, Operand>(Int(0), (total, item) => code.Compute(Op.Add, total, Size(item))));
        }

        int site = Site(creation);
        ViewTerm view = memory.Allocate(sequence.Element, extents, site);
        Operand filled = Int(0);
        foreach (Term item in items)
        {
            void Put(Operand offset, Term value) =>
                Write(memory.At(view, code.Compute(Op.Add, filled, offset), site), value, sequence.ElementSymbol, Place(creation));
            if (item is ViewTerm part)
            {
                code.For(part.Length, index => Put(index, Read(memory.At(part, index, site))));
            }
            else
            {
                Put(Int(0), item);
            }

            filled = filled is Literal { Value.Literal: int count } && item is not ViewTerm ? Int(count + 1) : code.Compute(Op.Add, filled, Size(item));
        }

        return view;
    }

    /// <summary>Binds a method of an array or a span, or returns null if it is not one that the language has.</summary>
    private Term? BindArrayMethod(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        List<IOperation> written = [.. call.Instance is null ? [] : new[] { call.Instance }, .. call.Arguments.Select(argument => argument.Value)];
        static ITypeSymbol? TypeOf(IOperation value) => value is IConversionOperation { IsImplicit: true, Operand.Type: { } inner } ? inner : value.Type;
        if (method is { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array } && Resolve(method.ReturnType).AsSequence() is { } empty)
        {
            return memory.Allocate(empty.Element, [Int(0)], Site(call));
        }

        bool isLibrary = method.ContainingType.SpecialType == SpecialType.System_Array || method.ContainingType.IsSpan()
            || method.ContainingType.FullName() is "System.MemoryExtensions" or LanguageTypes.ImmutableArray
            || (method.Name == "ToArray" && !source.HasSource(method));
        if (!isLibrary || written.Count == 0 || TypeOf(written[0]) is not { } first || Resolve(first).AsSequence() is null
            || method.Name is not ("Slice" or "AsSpan" or "Fill" or "Clear" or "CopyTo" or "Copy" or "ToArray" or "Clone" or "GetLength" or "Sort" or "Reverse"))
        {
            return null;
        }

        List<Term> bound = [.. written.Select(value => TypeOf(value) is { } type && Resolve(type).AsSequence() is not null ? ToView(Bind(value), type, Place(value)) : Bind(value))];
        int offset = call.Instance is null ? 0 : 1, site = Site(call);
        List<object> arguments =
        [
            .. bound.Select((term, i) => (term, Order: i < offset ? -1 : call.Arguments[i - offset].Parameter!.Ordinal))
                .OrderBy(pair => pair.Order).Select(pair => pair.term is ScalarTerm { Operand: { Type.IsOpaque: false } operand } ? operand : (object)pair.term),
        ];
        return ArrayResult(method.Name, arguments, site) ?? (ArrayEffect(method.Name, arguments, site)
            ? new NoTerm()
            : throw Refuse(Rules.Unsupported, Place(call), $"this form of '{method.Describe()}'", "Write it as a loop, or call the plain form on a slice"));
    }

    private Term? ArrayResult(string method, List<object> arguments, int site) => (method, arguments) switch
    {
        ("AsSpan", [ViewTerm view]) => view,
        ("Slice" or "AsSpan", [ViewTerm view, Operand start]) => memory.Slice(view, start, null),
        ("Slice" or "AsSpan", [ViewTerm view, Operand start, Operand length]) => memory.Slice(view, start, length),
        ("ToArray" or "Clone", [ViewTerm view]) => memory.Clone(view, site),
        ("GetLength", [ViewTerm view, Literal { Value.Literal: int dimension and >= 0 }]) when dimension < Math.Max(1, view.Extents.Count) =>
            new ScalarTerm(NonNull(view).Extents.Count == 0 ? view.Length : view.Extents[dimension]),
        _ => null,
    };

    private ViewTerm NonNull(ViewTerm array)
    {
        memory.RequireNotNull(memory.IsNull(array), array.Origin?.Description ?? "An array");
        return array;
    }

    private bool ArrayEffect(string method, List<object> arguments, int site)
    {
        ViewTerm Part(ViewTerm view, Operand start, Operand? length = null) => memory.Slice(view, start, length);
        Action? effect = (method, arguments) switch
        {
            ("Fill", [ViewTerm view, Operand value]) => () => memory.Fill(view, value, site),
            ("Fill", [ViewTerm view, Operand value, Operand start, Operand count]) => () => memory.Fill(Part(view, start, count), value, site),
            ("Clear", [ViewTerm view]) => () => memory.Fill(view, Zero(view.Element), site),
            ("Clear", [ViewTerm view, Operand start, Operand count]) => () => memory.Fill(Part(view, start, count), Zero(view.Element), site),
            ("CopyTo", [ViewTerm from, ViewTerm to]) => () => memory.Copy(from, to, site),
            ("CopyTo", [ViewTerm from, ViewTerm to, Operand start]) => () => memory.Copy(from, Part(to, start), site),
            ("Copy", [ViewTerm from, ViewTerm to, Operand count]) when from.Element == to.Element => () => memory.Copy(Part(from, Int(0), count), to, site),
            ("Copy", [ViewTerm from, Operand start, ViewTerm to, Operand target, Operand count]) when from.Element == to.Element =>
                () => memory.Copy(Part(from, start, count), Part(to, target), site),
            ("Sort", [ViewTerm view]) when view.Element != DataType.Bool => () => memory.Sort(view, site),
            ("Reverse", [ViewTerm view]) => () => memory.Reverse(view, site),
            _ => null,
        };
        effect?.Invoke();
        return effect is not null;
    }
}
