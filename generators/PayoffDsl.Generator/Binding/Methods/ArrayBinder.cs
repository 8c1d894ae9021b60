using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds elements, ranges and new arrays.</summary>
internal sealed class ArrayBinder(
    IBinder binder, CodeBuilder code, Memory memory, TypeResolver types,
    Coercions coercions, Sequences sequences, Variables variables)
{
    public Place BindElement(IOperation collection, IReadOnlyList<IOperation> indices, IOperation whole)
    {
        Term items = binder.Bind(collection);
        ITypeSymbol type = types.Resolve(collection.Type!);
        Location location = whole.Location();
        Operand Position(IOperation index) => index switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd =>
                code.Compute(Op.Subtract, sequences.Length(items, type, location), binder.Scalar(fromEnd.Operand)),
            IConversionOperation { Type.Name: "Index" } conversion => Position(conversion.Operand),
            _ => binder.Scalar(index) is var value && value.Type == DataType.Int
                ? value
                : throw Unsupported(
                    index.Location(),
                    $"an index of type '{index.Type!.Describe()}'",
                    "Use an int, or write '^1' or 'a..b' inside the brackets"),
        };

        if (indices is not [IRangeOperation range])
        {
            return sequences.Item(items, type, whole.Type!, [.. indices.Select(Position)], location);
        }

        Operand start = range.LeftOperand is null ? Int(0) : Position(range.LeftOperand);
        Operand? length = range.RightOperand is null
            ? null
            : code.Compute(Op.Subtract, Position(range.RightOperand), start);
        ViewTerm slice = memory.Slice(sequences.ToView(items, type, location), start, length);
        return new FixedPlace(type.IsSpan() ? slice : memory.Clone(slice, code.Site(location)));
    }

    /// <summary>Binds <c>new</c>, <c>stackalloc</c> or a collection expression.</summary>
    public ViewTerm BindNewArray(IOperation creation)
    {
        ITypeSymbol? type = creation.Type is IPointerTypeSymbol ? creation.Parent?.Type : creation.Type;
        if (type is null || types.Resolve(type).AsSequence() is not { } sequence || type.Name == "List")
        {
            throw creation.Kind == OperationKind.None
                ? Unsupported(
                    creation.Location(), "'stackalloc' of this type", "Use a Span of double, int, bool or an enum")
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
        List<Operand> extents =
            [.. sizes.Select(size => coercions.Widen(binder.Bind(size), DataType.Int, size.Type, size.Location()))];
        List<Term> items = [.. elements.Select(BindNewItem)];
        Operand Size(Term item) => (item as ViewTerm)?.Length ?? Int(1);
        if (extents.Count == 0)
        {
            Operand total = Int(0);
            items.ForEach(item => total = code.Compute(Op.Add, total, Size(item)));
            extents.Add(total);
        }

        int site = code.Site(creation.Location());
        ViewTerm view = memory.Allocate(sequence.Element, extents, site);
        Operand filled = Int(0);
        foreach (Term item in items)
        {
            void Put(Operand offset, Term value)
            {
                ElementPlace element = memory.At(view, code.Compute(Op.Add, filled, offset), site);
                variables.Write(element, value, sequence.ElementSymbol, creation.Location());
            }

            if (item is ViewTerm part)
            {
                code.For(part.Length, index => Put(index, new ScalarTerm(memory.ReadAt(part, index))));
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
        ? sequences.ToView(binder.Bind(spread), spread.Type!, spread.Location())
        : binder.Bind(item);
}
