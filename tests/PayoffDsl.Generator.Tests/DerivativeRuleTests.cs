using PayoffDsl.Generator.Differentiation;
using PayoffDsl.Generator.Ir;

namespace PayoffDsl.Generator.Tests;

/// <summary>A new operation or function fails here until it has a derivative, or is listed as needing none.</summary>
public sealed class DerivativeRuleTests
{
    // They give an int or a bool, take only those, or take nothing. Greeks through the last two are refused.
    private static readonly Op[] Flat =
    [
        Op.And, Op.Or, Op.Xor, Op.Not, Op.ShiftLeft, Op.ShiftRight, Op.ShiftRightUnsigned, Op.ToDouble, Op.ToInt,
        Op.Less, Op.LessOrEqual, Op.Greater, Op.GreaterOrEqual, Op.Equal, Op.NotEqual, Op.IsNaN, Op.Weight, Op.Pay,
        Op.Ask, Op.MarginSeed, Op.External, Op.Foreign,
    ];

    // They exist only before the IR is built, or only once a routine has been differentiated.
    private static readonly Op[] NeverDifferentiated =
    [
        Op.Copy, Op.Accumulate, Op.Scale, Op.Chain, Op.StrictChain, Op.Pop, Op.AddTo, Op.Push, Op.Extend, Op.Retract,
        Op.ClearFrom, Op.Clear,
    ];

    private static readonly Op[] Statements = [Op.Check, Op.Require, Op.Comment, Op.Result, Op.Date];

    [Fact]
    public void EveryOperationHasARule() => Assert.All(
        Enum.GetValues<Op>().Except(Flat).Except(NeverDifferentiated),
        op => Assert.True(ReachesTheGradient(op, "Exp") || op.Writes() || op == Op.Length || Statements.Contains(op)));

    [Fact]
    public void EveryFunctionHasASlope() => Assert.All(
        MathFunction.Table().Select(function => function.Name).Except(["StepsBefore", "StepsThrough", "NestedSteps"]),
        name => Assert.Equal(!MathFunction.IsRounding(name), ReachesTheGradient(Op.Function, name)));

    [Fact]
    public void AnOperationWithNoRuleIsNotDropped() => Assert.All(NeverDifferentiated.Append((Op)int.MaxValue), op =>
    {
        var fault = Assert.Throws<InvalidOperationException>(() => ReachesTheGradient(op, null));
        Assert.Equal($"{op} has no derivative.", fault.Message);
    });

    /// <summary>Differentiates a routine whose value is one operation on a draw.</summary>
    private static bool ReachesTheGradient(Op op, string function)
    {
        var routine = new Block();
        var draws = new Storage("z", DataType.Double, StorageRole.Draws);
        Value first = Constant.Of(0), draw = routine.Load(draws, first);
        bool usesStorage = op.Reads() || op.Writes() || op == Op.Date;
        Value[] operands = usesStorage ? [first, draw]
            : op == Op.Select ? [routine.Compute(Op.Less, draw, Constant.Zero), draw, draw]
            : function == "FusedMultiplyAdd" ? [draw, draw, draw]
            : [draw, draw];
        DataType type = op.Writes() || Statements.Contains(op) ? null : DataType.Double;
        Instruction instruction =
            routine.Add(new Instruction(op, type, operands) { Storage = usesStorage ? draws : null, Text = function });
        routine.Add(new Instruction(Op.Result, null, instruction.Result ?? Constant.Zero));

        ReverseSweep.Append(routine, SweepKind.Gradient, [draws]);
        return routine.AllInstructions().Any(write => write is { Op: Op.AddTo, Storage.Role: StorageRole.Gradient });
    }
}
