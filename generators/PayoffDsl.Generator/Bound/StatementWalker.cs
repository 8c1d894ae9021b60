namespace PayoffDsl.Generator.Bound;

/// <summary>Walks bound statements.</summary>
internal static class StatementWalker
{
    public static IEnumerable<BoundStatement> Children(this BoundStatement statement) => statement switch
    {
        BoundIf branch => branch.Then.Concat(branch.Else),
        BoundRegion region => region.Body,
        BoundLoop loop => loop.Body,
        _ => [],
    };

    /// <summary>Lists the statements at every depth, each before those inside it.</summary>
    public static IEnumerable<BoundStatement> Flatten(this IEnumerable<BoundStatement> statements) =>
        Walks.DepthFirst(statements, Children);

    /// <summary>The variable that the statement itself assigns.</summary>
    public static Variable? Assigned(this BoundStatement statement) =>
        (statement as BoundOperation)?.Target ?? (statement as BoundLoop)?.Counter?.Variable;

    /// <summary>The variables that the statement itself reads.</summary>
    public static IEnumerable<Variable> Read(this BoundStatement statement) => (statement switch
    {
        BoundOperation operation => operation.Operands,
        BoundIf branch => [branch.Condition],
        BoundLoop { Counter: { } counter } => [counter.Variable, counter.End],
        _ => Enumerable.Empty<Operand>(),
    }).OfType<Variable>();
}
