namespace PayoffDsl.Generator.Emit;

/// <summary>Judges whether the JIT can split a routine's eight-lane code on hardware without AVX-512.</summary>
/// <remarks>
/// It splits each operation in two by inlining it. That is fast, since the halves hide each other's latency. But it
/// stops inlining near 1,024 locals, and the rest of the method then runs several times slower.
/// </remarks>
internal static class SplitCost
{
    // An operation takes about ten locals. The limit and the weights are read off the disassembly of the samples.
    private const int MostOperations = 110;

    // At the hardware's own width an operation takes about a third as many.
    private const int MostNarrowOperations = 400;

    // Opening an array takes locals too. The limits allow for this many arrays, and a model may have far more.
    private const int UsualArrays = 24, OperationsPerArray = 2;

    /// <summary>
    /// Whether even its narrow form must call <c>Exp</c> and <c>Log</c>, so that the rest is inlined.
    /// </summary>
    public static bool IsTooGreatWhenNarrow(Block routine) => routine.AllNodes().Sum(Operations) > MostNarrowOperations;

    public static bool IsTooGreat(Block routine) =>
        routine.AllNodes().Sum(Operations) + (OperationsPerArray * ExtraArrays(routine)) > MostOperations;

    private static int ExtraArrays(Block routine) => Math.Max(
        0, routine.AllNodes().OfType<Instruction>().Select(each => each.Storage).Distinct().Count() - UsualArrays);

    private static int Operations(Node node) => node switch
    {
        Branch { Condition.Varies: true } branch => 1 + (3 * branch.Results.Count),
        Instruction { Op: Op.Load, Storage.Varies: false, Operands: [{ Varies: true }] } => 5,
        Instruction { Storage.IsScalar: false, Operands: [{ Varies: true }, ..] } or
            Instruction { Op: Op.Check, Operands: [{ Varies: true }, ..] } => 3,
        Instruction { Op: Op.Allocate or Op.Reserve or Op.AddTo } => 1,
        Instruction { Result.Varies: true, Storage: null } instruction => Operations(instruction),
        _ => 0,
    };

    private static int Operations(Instruction instruction) => instruction switch
    {
        { Op: Op.Function, Text: "Exp" or "Log" } or { Op: Op.ToInt } => 9,
        { Op: Op.StrictChain } => 5,
        { Op: Op.Select or Op.Chain or Op.ToDouble } => 3,
        { Op: Op.Function, Text: "Max" or "Min" } => 2,
        { Op: Op.Multiply or Op.Scale } => 1,
        _ => instruction.Operands.All(operand => operand.Varies) ? 1 : 2,
    };
}
