namespace PayoffDsl.Generator.Differentiation;

internal sealed partial class ReverseSweep
{
    private void ReverseInstruction(Instruction instruction)
    {
        if (instruction.Op == Op.Result)
        {
            Contribute(instruction.Operands[0], () => seed);
        }
        else if (instruction.Op == Op.Decide)
        {
            Contribute(instruction.Operands[0], () => marginSeeds[instruction]);
        }
        else if (instruction.Op == Op.Date)
        {
            Value adjoint = TakeAdjoint(instruction.Storage!, [instruction.Operands[0]]);
            Contribute(instruction.Operands[1], () => adjoint);
        }
        else if (instruction.Storage is { } storage)
        {
            if (activity.IsActive(storage))
            {
                ReverseAccess(instruction, storage);
            }
        }
        else if (instruction.Result is { } result)
        {
            if (activity.IsActive(result) && AdjointOf(result) is not Constant { Literal: 0.0 })
            {
                ReverseArithmetic(instruction, AdjointOf(result));
            }
        }
        else if (instruction.Op is not (Op.Check or Op.Require or Op.External or Op.Ask or Op.Comment))
        {
            throw NoRule(instruction.Op);
        }
    }

    /// <summary>Passing over such an operation would leave its term out of every Greek, in silence.</summary>
    private static InvalidOperationException NoRule(Op op) => new($"{op} has no derivative.");

    private void ReverseAccess(Instruction access, Storage storage)
    {
        switch (access.Op)
        {
            case Op.Load when adjoints.Find(access.Result!) is { } adjoint:
                block.Write(Op.AddTo, storage.Adjoint, [.. access.Operands, adjoint]);
                break;
            case Op.ReadAhead when adjoints.Find(access.Result!) is { } adjoint:
                Value index = access.Operands[0];
                Value length = block.Length(storage.Adjoint);
                Value inRange = block.Compute(
                    Op.And,
                    block.Compute(Op.GreaterOrEqual, index, Constant.Of(0)),
                    block.Compute(Op.Less, index, length));
                block.Add(new Branch(inRange)).Then.Write(Op.AddTo, storage.Adjoint, index, adjoint);
                break;
            case Op.Store:
                Value taken = TakeAdjoint(storage, [.. access.Operands.Take(access.Operands.Length - 1)]);
                Contribute(access.Operands[^1], () => taken);
                break;
            case Op.Allocate:
                block.Write(Op.Clear, storage.Adjoint, access.Operands[0]);
                break;
            case Op.Load or Op.ReadAhead or Op.Length or Op.Reserve:
                // A read that nothing depends on, or a matter of size alone.
                break;
            default:
                throw NoRule(access.Op);
        }
    }

    /// <summary>
    /// Reads an element's adjoint and resets it, since what the element held before has no part in it.
    /// </summary>
    private Value TakeAdjoint(Storage storage, Value[] index)
    {
        Value adjoint = block.Load(storage.Adjoint, index);
        block.Write(Op.Store, storage.Adjoint, [.. index, Constant.Zero]);
        return adjoint;
    }

    private void ReverseArithmetic(Instruction instruction, Value adjoint)
    {
        Value[] operands = instruction.Operands;
        Value result = instruction.Result!;
        switch (instruction.Op)
        {
            case Op.Add or Op.Subtract:
                Contribute(operands[0], () => adjoint);
                Contribute(operands[1], () => instruction.Op == Op.Add ? adjoint : block.Compute(Op.Negate, adjoint));
                break;
            case Op.Negate:
                Contribute(operands[0], () => block.Compute(Op.Negate, adjoint));
                break;
            case Op.Multiply:
                ReverseFactor(operands[1], operands[0], result, adjoint);
                ReverseFactor(operands[0], operands[1], result, adjoint);
                break;
            case Op.Divide:
                bool isInverse = operands[0] is Constant { Literal: 1.0 };
                Value inverse = isInverse ? result : block.Compute(Op.Divide, Constant.Of(1.0), operands[1]);
                Value scaled = Times(adjoint, inverse);
                Contribute(operands[0], () => scaled);
                Contribute(operands[1], () => block.Compute(Op.Negate, Times(scaled, result)));
                break;
            case Op.Remainder:
                Contribute(operands[0], () => adjoint);
                Contribute(operands[1], () =>
                {
                    Value removed = block.Compute(Op.Subtract, result, operands[0]);
                    return Times(adjoint, block.Call("Round", block.Compute(Op.Divide, removed, operands[1])));
                });
                break;
            case Op.Select:
                Choose(operands[0], operands[1], operands[2], adjoint);
                break;
            case Op.Function when firstWins.Find(instruction) is { } condition:
                Choose(condition, operands[0], operands[1], adjoint);
                break;
            case Op.Function:
                for (int i = 0; i < operands.Length; i++)
                {
                    Contribute(operands[i], () => Times(adjoint, new Slopes(block).Of(instruction, i)));
                }

                break;
            default:
                throw NoRule(instruction.Op);
        }
    }

    private void ReverseFactor(Value factor, Value other, Value product, Value adjoint)
    {
        // The derivative of a exp(x) in x is the product itself, which saves a multiplication in every step of a price.
        if (factor.Instruction is { Op: Op.Function, Text: "Exp" } growth && factor.Block == product.Block)
        {
            Contribute(growth.Operands[0], () => Times(adjoint, product));
        }
        else
        {
            Contribute(factor, () => Times(adjoint, other, activity.IsSuspect(other)));
        }
    }

    private void Choose(Value condition, Value whenTrue, Value whenFalse, Value adjoint)
    {
        Contribute(whenTrue, () => block.Compute(Op.Select, condition, adjoint, Constant.Zero));
        Contribute(whenFalse, () => block.Compute(Op.Select, condition, Constant.Zero, adjoint));
    }

    /// <summary>
    /// Multiplies an adjoint by a partial derivative. A value that the path ends up not using has a zero adjoint, and
    /// must add nothing even if it is NaN. The test for that is left out only where it would slow a loop for the sake
    /// of a factor that only an overflowing exponential could spoil.
    /// </summary>
    private Value Times(Value adjoint, Value factor, bool isSuspect = true)
    {
        bool isFinite = factor is Constant
            ? !activity.IsSuspect(factor)
            : !isSuspect && block.Owners().Any(owner => owner is Loop);
        Op op = kind == SweepKind.Prologue && factor is not Constant ? Op.StrictChain : isFinite ? Op.Scale : Op.Chain;
        return block.Compute(op, adjoint, factor);
    }
}
