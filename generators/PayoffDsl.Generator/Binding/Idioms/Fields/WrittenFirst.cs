using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Fields;

/// <summary>
/// Keeps a flag for each element of a scratch array in a field, and checks it at every read. Where the indices are the
/// same on all paths, the flags are hoisted like any other work.
/// </summary>
internal sealed class WrittenFirst(CodeBuilder code)
{
    private readonly Dictionary<int, (Operand Flags, MemberPath Path, Location Location)> watched = [];
    private readonly Dictionary<int, MemberPath> frozen = [];
    private readonly HashSet<int> touched = [];

    public List<RefusalException> Refusals { get; } = [];

    public static RefusalException Refusal(MemberPath path, Location location) => new(
        Rules.SharedState,
        location,
        $"read what an earlier path left in '{path.Description}'",
        "Assign it before reading it, or make it a local");

    public static string Exception(MemberPath path) => "new InvalidOperationException(" + Literals.Quote(
        $"The payoff writes to {path.Description}, but reads some of it before this path has written that. "
            + "Write it first, or make it a local.") + ")";

    public void Watch(ViewTerm items, ViewTerm flags, MemberPath path, Location location) =>
        watched[Memory.StorageOf(items)!.Value] = (flags.Handle, path, location);

    /// <summary>Notes an array that the method must not write to.</summary>
    public void Freeze(ViewTerm items, MemberPath path) => frozen[Memory.StorageOf(items)!.Value] = path;

    public EquatableArray<BoundStatement> Guard(EquatableArray<BoundStatement> body, ArrayFlow flow) =>
        watched.Count == 0 ? body : Guard(body, flow, doubt: 0);

    /// <param name="doubt">Below two, a statement is sure to run before any that follows it in the text.</param>
    private EquatableArray<BoundStatement> Guard(EquatableArray<BoundStatement> body, ArrayFlow flow, int doubt) =>
        code.Capture(() =>
        {
            foreach (BoundStatement statement in body)
            {
                code.Add(statement switch
                {
                    BoundIf branch =>
                        branch with { Then = Guard(branch.Then, flow, 2), Else = Guard(branch.Else, flow, 2) },
                    BoundRegion region => region with { Body = Guard(region.Body, flow, doubt == 0 ? 0 : 2) },
                    BoundLoop loop => loop with { Body = Guard(loop.Body, flow, doubt + 1) },
                    _ => statement,
                });
                if (statement is BoundOperation { Op: Op.Load or Op.Store, Operands.Count: > 1 } access)
                {
                    flow.Candidates(access.Operands[0]).ToList().ForEach(storage => Guard(access, storage, doubt < 2));
                }
            }
        });

    private void Guard(BoundOperation access, int storage, bool isSure)
    {
        if (access.Op == Op.Store && frozen.Find(storage) is { } table)
        {
            Refusals.Add(new(
                Rules.SharedState,
                watched.Values.First(array => array.Path == table).Location,
                $"replace a row of '{table.Description}'",
                "Write to the row's elements, or make the array a local"));
        }

        if (!watched.TryGetValue(storage, out var array))
        {
            return;
        }

        if (touched.Add(storage) && access is { Op: Op.Load, Operands: [Literal, ..] } && isSure)
        {
            Refusals.Add(Refusal(array.Path, array.Location));
        }

        code.If(code.Compute(Op.Equal, access.Operands[0], Int(storage)), () =>
        {
            if (access.Op == Op.Store)
            {
                code.Emit(null, Op.Store, [array.Flags, access.Operands[1], Bool(true)]);
            }
            else
            {
                Operand isWritten = code.Emit(DataType.Bool, Op.Load, [array.Flags, access.Operands[1]])!;
                code.Require(isWritten, Exception(array.Path));
            }
        });
    }
}
