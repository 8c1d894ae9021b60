namespace PayoffDsl.Generator.Analysis;

/// <summary>Folds constants and settled branches, and shares repeated expressions, reads and checks.</summary>
internal sealed class Simplifier
{
    // Each round can settle loop values that the next round folds. What is left after these is only untidy.
    private const int Rounds = 4;

    // Enough for a condition written by hand. Without a limit, a long chain of && would take quadratic time.
    private const int MostSettledTests = 16;

    private readonly Dictionary<Value, Value> replacements = [];
    private readonly ScopedMap<ExpressionKey, Instruction> available = new();
    private readonly ScopedMap<Value, Constant> settled = new();
    private readonly KnownElements elements = new();
    private bool changedLoop;

    /// <summary>Simplifies a routine, removes what that leaves dead, and marks what varies by path.</summary>
    public static void Tidy(Block routine, bool keepHoisted = true)
    {
        var simplifier = new Simplifier();
        for (int round = 0; round == 0 || simplifier.changedLoop; round++)
        {
            simplifier.changedLoop = false;
            simplifier.VisitBlock(routine, null, false);
            if (round < Rounds)
            {
                routine.AllNodes().OfType<Loop>().ToList().ForEach(simplifier.RemoveUnchanging);
            }
        }

        DeadCode.Remove(routine, keepHoisted);
        Variability.Mark(routine);
    }

    private Value Resolve(Value value)
    {
        while (replacements.TryGetValue(value, out Value? replacement))
        {
            value = replacement;
        }

        return settled.Find(value) ?? value;
    }

    private void Replace(Value old, Value replacement)
    {
        replacements[old] = replacement;
        if (replacement.Instruction is { Storage: not { IsScalar: true } } && replacement.Name is null)
        {
            replacement.Name = old.Name;
            replacement.Hint ??= old.Hint;
        }
    }

    private void VisitBlock(Block block, Value? condition, bool holds)
    {
        available.Enter();
        settled.Enter();
        elements.Enter(block);
        if (condition is not null)
        {
            Settle(condition, holds);
        }

        block.TakeNodes().ForEach(node => Visit(node, block));
        block.ReplaceYields(Resolve);
        elements.Leave();
        settled.Leave();
        available.Leave();
    }

    /// <summary>Records what every lane inside a branch knows about its condition.</summary>
    private void Settle(Value condition, bool holds)
    {
        var pending = new Stack<(Value Condition, bool Holds)>([(condition, holds)]);
        for (int budget = MostSettledTests; pending.Count > 0 && budget > 0; budget--)
        {
            (condition, holds) = pending.Pop();
            settled.Add(condition, Constant.Of(holds));
            if (condition.Instruction is { } test && (test.Op == Op.Not || test.Op == (holds ? Op.And : Op.Or)))
            {
                foreach (Value operand in test.Operands.Where(operand => operand is not Constant))
                {
                    pending.Push((operand, holds != (test.Op == Op.Not)));
                }
            }
        }
    }

    private void Visit(Node node, Block block)
    {
        node.ReplaceInputs(Resolve);
        switch (node)
        {
            case Instruction instruction:
                VisitInstruction(instruction, block);
                break;
            case Branch { Condition: Constant constant } branch:
                Block taken = constant.Literal is true ? branch.Then : branch.Else;
                taken.TakeNodes().ForEach(inner => Visit(inner, block));
                for (int i = 0; i < branch.Results.Count; i++)
                {
                    Replace(branch.Results[i], Resolve(taken.Yields[i]));
                }

                break;
            case Branch branch:
                VisitBranch(block.Add(branch));
                break;
            case Loop loop:
                VisitBlock(block.Add(loop).Body, null, false);
                break;
        }
    }

    private void VisitInstruction(Instruction instruction, Block block)
    {
        if ((Folding.Fold(instruction, block) ?? elements.Visit(instruction)) is { } folded)
        {
            Replace(instruction.Result!, folded);
        }
        else if (!AlwaysPasses(instruction))
        {
            bool repeatable = instruction.Op.IsPure()
                || instruction.Op is Op.Check or Op.Require
                || instruction.ReadsConstantData();
            if (!repeatable || available.Add(KeyOf(instruction), instruction) is not { } earlier)
            {
                block.Add(instruction);
            }
            else if (instruction.Result is not null)
            {
                Replace(instruction.Result, earlier.Result!);
            }
        }
    }

    private static bool AlwaysPasses(Instruction instruction) => (instruction.Op, instruction.Operands) switch
    {
        (Op.Require, [Constant { Literal: true or null }]) => true,
        (Op.Check, [Constant { Literal: int index }, Constant { Literal: int length }]) => index >= 0 && index < length,
        (Op.Check, [{ Definition: Loop { Test: Op.Less, CountsUp: true } loop } index, var length]) =>
            loop.Start is Constant { Literal: >= 0 } && index == loop.Index && length == loop.End,
        (Op.AddTo, [.., Constant { Literal: 0.0 }]) => true,
        _ => false,
    };

    private void VisitBranch(Branch branch)
    {
        VisitBlock(branch.Then, branch.Condition, true);
        VisitBlock(branch.Else, branch.Condition, false);
        branch.RemoveResults(i =>
        {
            Value first = branch.Then.Yields[i], second = branch.Else.Yields[i];
            Value only = first.IsUndefined ? second : first;
            if ((first != second && !first.IsUndefined && !second.IsUndefined) || branch.Encloses(only))
            {
                return false;
            }

            replacements[branch.Results[i]] = only;
            return true;
        });
    }

    private void RemoveUnchanging(Loop loop) => loop.RemoveCarried(i =>
    {
        Carried carried = loop.Carried[i];
        Value initial = Resolve(carried.Initial), next = Resolve(loop.Body.Yields[i]);
        if (next != carried.Current && next != initial && !next.IsUndefined)
        {
            return false;
        }

        replacements[carried.Current] = replacements[carried.Final] = initial;
        return changedLoop = true;
    });

    private static ExpressionKey KeyOf(Instruction instruction) => new(
        instruction.Op,
        instruction.Result?.Type,
        instruction.Storage,
        instruction.Text,
        instruction.Site is not null,
        instruction.Operands is [var first, ..] ? first : null,
        instruction.Operands is [_, var second, ..] ? second : null,
        instruction.Operands.Length > 2 ? instruction.Operands.Skip(2).ToEquatable() : null);

    private readonly record struct ExpressionKey(
        Op Op,
        DataType? Type,
        Storage? Storage,
        string? Text,
        bool HasSite,
        Value? First,
        Value? Second,
        EquatableArray<Value>? Rest)
    {
        // The text and the type would be slow to hash, and seldom tell two apart.
        public override int GetHashCode() => (Op, Storage, First, Second, Rest).GetHashCode();
    }
}
