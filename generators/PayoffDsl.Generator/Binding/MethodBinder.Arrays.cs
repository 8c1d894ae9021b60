using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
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
                string format = type.IsList() ? "{0}.Count" : "{0}.Length";
                return Foreign(DataType.Int, format, type, location, ToOpaque(items, type, location));
        }
    }

    private Place Item(
        Term items, ITypeSymbol type, ITypeSymbol element, IReadOnlyList<Operand> indices, Location location)
    {
        switch (items)
        {
            case ViewTerm view:
                bool mayBeNull = view.Origin is not null && !type.IsSpan();
                return memory.Element(mayBeNull ? NonNull(view) : view, indices, sites.Add(location));
            case ObjectTerm { Path: var path } when path.Type.IsJagged():
                return new FixedPlace(memory.Row(path, indices[0], sites.Add(location)));
            default:
                string access = $"{Slot(0)}[{string.Join(", ", indices.Select((_, i) => Slot(i + 1)))}]";
                return new FixedPlace(new ScalarTerm(Foreign(
                    ScalarType(element, location),
                    element.IsEnum() ? $"((int){access})" : access,
                    type,
                    location,
                    [ToOpaque(items, type, location), .. indices])));
        }
    }

    private Place BindElement(IOperation collection, IReadOnlyList<IOperation> indices, IOperation whole)
    {
        Term items = Bind(collection);
        ITypeSymbol type = Resolve(collection.Type!);
        Location location = Place(whole);
        Operand Position(IOperation index) => index switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd =>
                code.Compute(Op.Subtract, Length(items, type, location), Scalar(fromEnd.Operand)),
            IConversionOperation { Type.Name: "Index" } conversion => Position(conversion.Operand),
            _ => Scalar(index) is var value && value.Type == DataType.Int
                ? value
                : throw Unsupported(
                    Place(index),
                    $"an index of type '{index.Type!.Describe()}'",
                    "Use an int, or write '^1' or 'a..b' inside the brackets"),
        };

        if (indices is not [IRangeOperation range])
        {
            return Item(items, type, whole.Type!, [.. indices.Select(Position)], location);
        }

        Operand start = range.LeftOperand is null ? Int(0) : Position(range.LeftOperand);
        Operand? length = range.RightOperand is null
            ? null
            : code.Compute(Op.Subtract, Position(range.RightOperand), start);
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
                ? Unsupported(
                    Place(creation), "'stackalloc' of this type", "Use a Span of double, int, bool or an enum")
                : Unsupported(creation);
        }

        static IEnumerable<IOperation> Leaves(IOperation item) =>
            item is IArrayInitializerOperation row ? row.ElementValues.SelectMany(Leaves) : [item];
        (IEnumerable<IOperation> sizes, IEnumerable<IOperation> elements) = creation switch
        {
            IArrayCreationOperation array =>
                (array.DimensionSizes, array.Initializer is null ? [] : Leaves(array.Initializer)),
            ICollectionExpressionOperation collection => ([], collection.Elements),

            // Roslyn has no operation for stackalloc. Its children are its size and then its elements.
            _ => (creation.ChildOperations.Take(1), creation.ChildOperations.Skip(1)),
        };
        List<Operand> extents = [.. sizes.Select(size => Widen(Bind(size), DataType.Int, size.Type, Place(size)))];
        List<Term> items = [.. elements.Select(BindNewItem)];
        Operand Size(Term item) => (item as ViewTerm)?.Length ?? Int(1);
        if (extents.Count == 0)
        {
            Operand total = Int(0);
            items.ForEach(item => total = code.Compute(Op.Add, total, Size(item)));
            extents.Add(total);
        }

        int site = Site(creation);
        ViewTerm view = memory.Allocate(sequence.Element, extents, site);
        Operand filled = Int(0);
        foreach (Term item in items)
        {
            void Put(Operand offset, Term value)
            {
                ElementPlace element = memory.At(view, code.Compute(Op.Add, filled, offset), site);
                Write(element, value, sequence.ElementSymbol, Place(creation));
            }

            if (item is ViewTerm part)
            {
                code.For(part.Length, index => Put(index, Read(memory.At(part, index, site))));
            }
            else
            {
                Put(Int(0), item);
            }

            filled = filled is Literal { Value.Literal: int count } && item is not ViewTerm
                ? Int(count + 1)
                : code.Compute(Op.Add, filled, Size(item));
        }

        return view;
    }

    private Term BindNewItem(IOperation item) => item is ISpreadOperation { Operand: var spread }
        ? ToView(Bind(spread), spread.Type!, Place(spread))
        : Bind(item);

    private ViewTerm NonNull(ViewTerm array)
    {
        memory.RequireNotNull(memory.IsNull(array), array.Origin?.Description ?? "An array");
        return array;
    }
}
