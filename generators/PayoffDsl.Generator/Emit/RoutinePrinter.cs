namespace PayoffDsl.Generator.Emit;

/// <summary>Prints the body of a method from a routine. The same code prints the scalar and the SIMD forms.</summary>
internal sealed partial class RoutinePrinter
{
    private const string AllLanes = "Lanes.AllBitsSet";

    private readonly Block routine;
    private readonly MethodForm form;
    private readonly bool lanes;
    private readonly bool narrow;
    private readonly bool callsFunctions;
    private readonly KernelFields fields;
    private readonly CodeWriter writer;
    private readonly NameScope names;
    private readonly InlinedValues inlining;
    private readonly Liveness liveness;
    private readonly Locals locals;
    private readonly HashSet<Storage> broadcasts;
    private readonly HashSet<Node> sharedStores;

    /// <summary>The mask of the running lanes, or null when all are.</summary>
    private string? mask;
    private string? returned;

    private RoutinePrinter(
        RoutineLayout layout, MethodForm form, IEnumerable<string> reserved, KernelFields fields, CodeWriter writer)
    {
        (this.form, this.fields, this.writer) = (form & ~MethodForm.Narrow, fields, writer);
        (lanes, narrow) = (form.HasFlag(MethodForm.Lanes), form.HasFlag(MethodForm.Narrow));
        (routine, inlining, liveness) = (layout.Routine, layout.Inlining, layout.Liveness);
        broadcasts = layout.Broadcasts;
        callsFunctions = narrow && SplitCost.IsTooGreatWhenNarrow(routine);
        IEnumerable<string> taken = this.form == MethodForm.Groups ? [.. reserved, "group", "z", "zBar"] : reserved;
        names = new NameScope(narrow ? taken.Append("part") : taken);
        locals = new Locals(names, liveness, lanes);
        sharedStores = this.form == MethodForm.Groups ? SharedStores.Find(routine, inlining) : [];
    }

    private string RunningLanes => mask ?? AllLanes;

    /// <param name="reserved">The names that the method has already: its parameters, and any local.</param>
    /// <param name="fields">Gains the fields that the routine uses.</param>
    public static void Print(
        RoutineLayout layout, MethodForm form, IEnumerable<string> reserved, KernelFields fields, CodeWriter writer) =>
        new RoutinePrinter(layout, form, reserved, fields, writer).Print();

    private void Print()
    {
        DeclareStorages();
        writer.Blank();
        if (form == MethodForm.Groups)
        {
            writer.Block("for (int group = 0; group < values.Length; group++)", () =>
            {
                SliceGroup();
                PrintNodes(routine);
            });
        }
        else
        {
            PrintNodes(routine);
        }

        if (returned is not null)
        {
            writer.Line($"return {returned};");
        }

        if (names.Count > PayoffSizeLimits.Locals)
        {
            throw new LimitException($"its generated code needs {names.Count} locals in one method, "
                + $"and the limit is {PayoffSizeLimits.Locals}");
        }
    }

    private void PrintNodes(Block block)
    {
        foreach (Node node in block.Nodes)
        {
            if (sharedStores.Contains(node))
            {
                PrintScope("if (group == 0)", () => PrintNode(node));
            }
            else
            {
                PrintNode(node);
            }
        }
    }

    private void PrintNode(Node node)
    {
        switch (node)
        {
            case Branch branch:
                PrintBranch(branch);
                break;
            case Loop loop:
                PrintLoop(loop);
                break;
            case Instruction { Result: null } effect:
                PrintEffect(effect);
                break;
            case Instruction { Result: { } result } instruction
                when !inlining.IsInlined(result) && !InlinedValues.ReadsField(instruction):
                PrintDefinition(instruction);
                break;
        }
    }

    private void PrintDefinition(Instruction instruction)
    {
        Value result = instruction.Result!;
        Expression value = Compute(instruction);
        if (locals.FindFree(result, liveness.Start(instruction)) is { } free)
        {
            Assign(locals.Place(result, free), value);
        }
        else
        {
            Define(locals.Place(result, locals.Declare(result)), value);
        }
    }

    private void Define(Local local, Expression value) =>
        writer.Line($"{local.Declaration} = {value.As(local.Reference.IsVector)};");

    private void Assign(Local local, Expression value)
    {
        string name = local.Reference.Text;
        value = value.As(local.Reference.IsVector);
        if (value.Compound is var (left, symbol, right) && left == name)
        {
            writer.Line($"{name} {symbol}= {right};");
        }
        else if (value.Text != name)
        {
            writer.Line($"{name} = {value};");
        }
    }

    private Expression Use(Value value) => value switch
    {
        Constant constant => Expression.Of(constant),
        _ when inlining.IsInlined(value) => Compute(value.Instruction!),
        _ => locals[value].Reference,
    };

    private Expression Compute(Instruction instruction)
    {
        Expression[] operands = [.. instruction.Operands.Select(Use)];
        DataType type = instruction.Result!.Type;
        if (instruction.Op is Op.Weight or Op.Pay)
        {
            string weight = form == MethodForm.Groups ? "weights[group]" : "weight";
            return new(instruction.Op == Op.Weight ? weight : Payment(instruction.Text!, weight), type, lanes);
        }

        if (instruction.Op == Op.Ask)
        {
            string date = operands[0].IsVector ? $"LaneMath.ToDouble({operands[0]})" : operands[0].Text;
            string site = SiteTable.Placeholder(instruction.Site!.Value);
            return new(Asking($"Ask({site}, ExerciseParty.{instruction.Text}, {date}", operands[1]), type, true);
        }

        if (instruction.Op == Op.MarginSeed)
        {
            return new("log.Seed", type, true);
        }

        if (instruction.Op == Op.Decide)
        {
            string site = SiteTable.Placeholder(instruction.Site!.Value);
            string decision = $"{operands[0].Broadcast()}, {operands[1].Broadcast()}";
            return new($"log.{instruction.Text}({site}, {decision}, {RunningLanes})", type, true);
        }

        if (instruction.Op.Reads())
        {
            return Read(instruction, operands);
        }

        if (callsFunctions && instruction is { Op: Op.Function, Text: "Exp" or "Log" } && operands[0].IsVector)
        {
            return new($"LaneMath.{instruction.Text}Apart({operands[0]})", type, true);
        }

        Expression spelled = OperatorSpelling.Spell(instruction, operands, RunningLanes, narrow);
        if (spelled.IsVector && OperatorSpelling.FallbackReason(instruction) is { } reason)
        {
            writer.Line("// " + reason);
        }

        return spelled;
    }

    /// <summary>Returns a model's call of its contract.</summary>
    private string Payment(string method, string weight)
    {
        List<string> arguments = method == "AccumulateGreeks" ? [weight] : [];
        string list = string.Join(", ", narrow ? arguments.Append("part") : arguments);
        return $"Contract.{method}({list})";
    }

    /// <summary>Completes a call about a contract's questions.</summary>
    private string Asking(string opening, Expression value) =>
        $"Scenario.Questions.{opening}, {value.Broadcast()}, {RunningLanes}{(narrow ? ", part" : "")})";

    private void PrintEffect(Instruction effect)
    {
        Expression[] operands = [.. effect.Operands.Select(Use)];
        switch (effect.Op)
        {
            case Op.Comment:
                writer.Blank();
                writer.Line($"// {effect.Text}.");
                break;
            case Op.Result:
                PrintResult(effect, operands[0].As(lanes));
                break;
            case Op.Require:
                PrintRequire(effect, operands[0], applies: operands.ElementAtOrDefault(1));
                break;
            case Op.Check:
                PrintCheck(operands[0], operands[1], Literals.Quote(effect.Text!), operands.ElementAtOrDefault(2));
                break;
            case Op.Ask:
                writer.Line(Asking($"Pass({operands[0]}", operands[1]) + ";");
                break;
            case Op.External:
                writer.Line($"{OperatorSpelling.Spell(effect, operands, AllLanes, narrow)};");
                break;
            default:
                Write(effect, operands);
                break;
        }
    }

    private void PrintResult(Instruction result, Expression value)
    {
        if (form == MethodForm.Groups)
        {
            writer.Line($"values[group] = {value};");
        }
        else if (result == routine.Nodes[^1])
        {
            returned = value.Text;
        }
        else
        {
            returned = names.Declare("result");
            writer.Line($"{Expression.TypeName(DataType.Double, lanes)} {returned} = {value};");
        }
    }

    /// <summary>Returns a mask, less the lanes that are not running.</summary>
    private string Masked(Expression condition) =>
        mask is null ? condition.Text : $"{mask} & {condition.At(Precedence.Unary)}";
}
