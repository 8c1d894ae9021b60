namespace PayoffDsl.Generator.Ir;

/// <summary>Appends instructions to a block, unless <see cref="Folding"/> makes them needless.</summary>
internal static class BlockBuilder
{
    public static Value Compute(this Block block, Op op, params Value[] operands) =>
        block.Emit(new Instruction(op, TypeOf(op, [.. operands.Select(operand => operand.Type)]), operands))!;

    public static Value Call(this Block block, string function, params Value[] operands) =>
        block.Emit(new Instruction(Op.Function, operands[0].Type, operands) { Text = function })!;

    public static Value Load(this Block block, Storage storage, params Value[] index)
    {
        Value loaded = block.Add(new Instruction(Op.Load, storage.Type, index) { Storage = storage }).Result!;
        loaded.Varies = storage.Varies || index.Any(value => value.Varies);
        return loaded;
    }

    public static void Write(this Block block, Op op, Storage storage, params Value[] operands) =>
        block.Add(new Instruction(op, null, operands) { Storage = storage });

    public static Value Length(this Block block, Storage storage) =>
        block.Add(new Instruction(Op.Length, DataType.Int) { Storage = storage }).Result!;

    /// <summary>Appends the check that a read would have made, for a read that is moving elsewhere.</summary>
    public static Instruction CheckIndex(this Block block, Storage storage, Value index)
    {
        Value length = block.Length(storage);
        length.Hint = storage.Name + "Length";
        return block.Add(new Instruction(Op.Check, null, index, length) { Text = storage.Name });
    }

    public static Value? Emit(this Block block, Instruction instruction)
    {
        if (Folding.Fold(instruction, block) is { } folded)
        {
            return folded;
        }

        if (instruction.Result is not null)
        {
            instruction.Result.Varies |= instruction.Operands.Any(operand => operand.Varies);
        }

        return block.Add(instruction).Result;
    }

    /// <summary>The type of an operator's result.</summary>
    public static DataType TypeOf(Op op, DataType[] operands) => op switch
    {
        Op.Select => operands[1],
        Op.ToDouble => DataType.Double,
        Op.ToInt => DataType.Int,
        _ => op.IsComparison() || op == Op.IsNaN ? DataType.Bool : operands[0],
    };
}
