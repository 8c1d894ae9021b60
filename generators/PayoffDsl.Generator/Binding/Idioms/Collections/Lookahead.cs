using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>
/// <c>TakeLast</c> and <c>SkipLast</c> read ahead of their consumer or not, as the framework sees fit. That shows only
/// if the consumer changes what they read, so such a pass is refused.
/// </summary>
internal sealed class Lookahead(BinderParts core, Lists lists)
{
    private List<(List<BoundStatement> Code, Location Location)> readers = [];

    /// <summary>Binds one pass over a query, with all that is done to its items.</summary>
    public T Pass<T>(Func<T> bind)
    {
        (int variables, int storages, var outer) = (core.Code.VariableCount, core.Storages.Count, readers);
        List<BoundStatement> pass = [];
        readers = [];
        try
        {
            T result = Record(pass, bind);
            foreach ((List<BoundStatement> code, Location location) in readers)
            {
                if (ChangesVariable(pass, code, variables) || ChangesArray(pass, code, storages))
                {
                    throw new RefusalException(
                        Rules.Linq,
                        location,
                        "'TakeLast' or 'SkipLast' in a loop that changes what the query reads",
                        "Call 'ToArray()' right after it");
                }
            }

            return result;
        }
        finally
        {
            readers = outer;
        }
    }

    /// <inheritdoc cref="Pass{T}"/>
    public void Pass(Action bind) => Pass(() =>
    {
        bind();
        return true;
    });

    /// <summary>Opens the source of such an operator. It must be one that can be indexed.</summary>
    public Stream Open(Func<Stream> open, Location location)
    {
        List<BoundStatement> code = [];
        readers.Add((code, location));
        Stream items = Record(code, open);
        return Stream.Indexed(core.Code, items.Count!, items.Room, index => Record(code, () => items.At!(index)));
    }

    /// <param name="older">The number of variables from before the pass.</param>
    private static bool ChangesVariable(List<BoundStatement> pass, List<BoundStatement> reader, int older) =>
        pass.Flatten().Select(statement => statement.Assigned()).Where(variable => variable?.Id < older)
            .Intersect(reader.Flatten().SelectMany(statement => statement.Read()))
            .Any();

    /// <param name="older">The number of storages from before the pass.</param>
    private bool ChangesArray(List<BoundStatement> pass, List<BoundStatement> reader, int older)
    {
        List<Operand> Handles(List<BoundStatement> code, Op op) =>
        [
            .. code.Flatten().OfType<BoundOperation>().Where(access => access.Op == op)
                .Select(access => access.Operands[0])
                .Where(handle => handle is not Literal { Value.Literal: int storage }
                    || (storage >= 0 && storage < older && core.Storages[storage].Role == StorageRole.Scratch)),
        ];

        // A handle in a variable may be that of any array, but not of a list.
        bool MayBe(Operand handle, Operand other) => handle == other || (handle is Variable && !lists.IsColumn(other));
        List<Operand> read = Handles(reader, Op.Load);
        return Handles(pass, Op.Store)
            .Any(written => read.Any(other => MayBe(written, other) || MayBe(other, written)));
    }

    private T Record<T>(List<BoundStatement> into, Func<T> bind)
    {
        T result = default!;
        EquatableArray<BoundStatement> code = core.Code.Capture(() => result = bind());
        core.Code.Add(code);
        into.AddRange(code);
        return result;
    }
}
