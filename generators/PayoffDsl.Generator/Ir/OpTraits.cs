namespace PayoffDsl.Generator.Ir;

/// <summary>What the passes may assume about an instruction.</summary>
internal static class OpTraits
{
    /// <summary>Its result depends on its operands alone.</summary>
    public static bool IsPure(this Op op) => op <= Op.Foreign;

    public static bool IsComparison(this Op op) => op is >= Op.Less and <= Op.NotEqual;

    public static bool IsExternal(this Op op) => op is Op.External or Op.Foreign;

    public static bool Reads(this Op op) => op is >= Op.Load and <= Op.Pop;

    public static bool Writes(this Op op) => op is >= Op.Store and <= Op.Clear;

    /// <summary>It calls the runtime, which gives each path its own result, so it must stay where it is.</summary>
    public static bool CallsRuntime(this Op op) => op is Op.Pay or Op.Ask or Op.Decide or Op.MarginSeed;

    /// <summary>It reads a storage that nothing in the payoff can write.</summary>
    public static bool ReadsConstantData(this Instruction instruction) =>
        instruction.Op.Reads()
        && instruction.Storage!.Role is StorageRole.Draws or StorageRole.Parameter or StorageRole.ScenarioInput;

    /// <summary>It has no effect and cannot throw, so it may run where the user's code would not have run it.</summary>
    public static bool IsSpeculable(this Instruction instruction) => instruction.Op switch
    {
        Op.Divide or Op.Remainder when instruction.Result!.Type == DataType.Int =>
            instruction.Operands[1] is Constant { Literal: int and not (0 or -1) },
        Op.Load => instruction.ReadsConstantData() && instruction.Storage!.IsScalar,
        Op.ReadAhead or Op.Length => instruction.ReadsConstantData(),
        _ => instruction.Op.IsPure() && !instruction.Op.IsExternal(),
    };

    /// <summary>The payoff may jump where this instruction's outcome changes with the draw.</summary>
    public static bool MayJump(this Instruction instruction) =>
        instruction.Site is not null && instruction.Op.IsPure() && instruction.Result is { Varies: true };

    /// <summary>It asks whether a party stops. Its operands are the date and the proceeds.</summary>
    public static bool IsQuestion(this Instruction instruction) => instruction is { Op: Op.Ask, Result: not null };

    /// <summary>A derivative passes through it: the compiler sees into it, and it is not a staircase.</summary>
    public static bool HasSlope(this Instruction instruction) =>
        !instruction.Op.IsExternal() && instruction.Op is not (Op.Decide or Op.Ask)
        && !(instruction.Op == Op.Function && MathFunction.IsRounding(instruction.Text!));

    /// <summary>Returns the symbol of an operation that C# writes between its operands.</summary>
    public static string Symbol(this Op op) => op switch
    {
        Op.Add or Op.Accumulate => "+",
        Op.Subtract => "-",
        Op.Multiply or Op.Scale => "*",
        Op.Divide => "/",
        Op.Remainder => "%",
        Op.And => "&",
        Op.Or => "|",
        Op.Xor => "^",
        Op.ShiftLeft => "<<",
        Op.ShiftRight => ">>",
        Op.ShiftRightUnsigned => ">>>",
        Op.Less => "<",
        Op.LessOrEqual => "<=",
        Op.Greater => ">",
        Op.GreaterOrEqual => ">=",
        Op.Equal => "==",
        Op.NotEqual => "!=",
        _ => throw new InvalidOperationException($"{op} is not written between its operands."),
    };
}
