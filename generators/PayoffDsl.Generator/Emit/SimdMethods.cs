using PayoffDsl.Generator.Differentiation;

namespace PayoffDsl.Generator.Emit;

/// <summary>Writes the methods of a kernel that run on a group of paths.</summary>
/// <remarks>
/// One that is too long to split (see <see cref="SplitCost"/>) is printed again, for one part of a group at the
/// hardware's own width. A contract's always are, since the model that calls them may be too long, and so are all in a
/// Debug build.
/// </remarks>
internal sealed class SimdMethods(
    DeclarationKind kind, bool isOptimized, CompiledRoutines routines, KernelFields fields, CodeWriter wide)
{
    private const string Optimized = "[MethodImpl(MethodImplOptions.AggressiveOptimization)]";
    private const string IfNarrow = "if (!Avx512F.IsSupported)";

    private readonly Dictionary<Block, RoutineLayout> layouts = [];

    /// <summary>The methods at the hardware's own width.</summary>
    public CodeWriter Narrow { get; } = new();

    public void EmitPathMethods()
    {
        if (kind == DeclarationKind.Contract)
        {
            EmitOnScenario("Evaluate", routines.Value);
            EmitOnScenario("Differentiate", routines.Gradient);
            EmitOnScenario("AccumulateGreeks", routines.Greeks, "weight");
            return;
        }

        EmitOnDraws("Evaluate", routines.Value, "draws", "values");
        EmitOnDraws("Differentiate", routines.Gradient, "draws", "values", "gradients");
        EmitOnDraws("AccumulateGreeks", routines.Greeks, "draws", "weights", "values");
    }

    /// <summary>Writes the methods that find jumps. They run on few paths, so they have no narrow form.</summary>
    public void EmitDecisionMethods()
    {
        void Emit(string name, Block? routine, params string[] spans)
        {
            if (routine is not null)
            {
                spans = kind == DeclarationKind.Contract ? [] : spans;
                string parameters = List([.. spans.Select(SpanOf), "DecisionLog log"]);
                Method(wide, CodeWriter.InheritDoc, $"public override Lanes {name}({parameters})", () =>
                    Print(routine, MethodForm.Lanes, [.. spans, "log"]));
            }
        }

        Emit("Watch", routines.Watch, "z");
        Emit("DifferentiateMargins", routines.Margins, "z", "zBar");
    }

    /// <summary>Writes the statements that carry the running sums back through the hoisted work.</summary>
    public void EmitCollection()
    {
        if (!RunsInParts(routines.Collect))
        {
            Print(routines.Collect, MethodForm.Lanes, ["sums"]);
            return;
        }

        wide.Block(IfNarrow, () => EachPart("CollectHoisted(part);"));
        wide.Block("else", () => Print(routines.Collect, MethodForm.Lanes, ["sums"]));
        Narrow.Line("/// <summary>Carries one part of the running sums back through the hoisted work.</summary>");
        Narrow.Block("private void CollectHoisted(int part)", () =>
            Print(routines.Collect, MethodForm.Lanes | MethodForm.Narrow, []));
    }

    private void Print(Block routine, MethodForm form, IEnumerable<string> reserved) => RoutinePrinter.Print(
        layouts.GetOrAdd(routine, () => new RoutineLayout(routine, lanes: true)),
        form,
        reserved,
        fields,
        form.HasFlag(MethodForm.Narrow) ? Narrow : wide);

    // Splitting takes inlining. Without it, each operation on eight lanes would be a call.
    private bool RunsInParts(Block routine) => !isOptimized || SplitCost.IsTooGreat(routine);

    private static void Method(CodeWriter writer, string documentation, string signature, Action body)
    {
        writer.Lines(documentation, Optimized);
        writer.Block(signature, body);
    }

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    private static string SpanOf(string name) =>
        $"{(name is "z" or "draws" or "weights" ? "ReadOnlySpan" : "Span")}<Lanes> {name}";

    private void EmitOnScenario(string name, Block routine, params string[] parameters)
    {
        string[] typed = [.. parameters.Select(parameter => "Lanes " + parameter)];
        Method(wide, CodeWriter.InheritDoc, $"public override Lanes {name}({List(typed)})", () =>
        {
            if (RunsInParts(routine))
            {
                wide.Block(IfNarrow, () => wide.Line($"return {name}InParts({List(parameters)});"));
            }

            Print(routine, MethodForm.Lanes, parameters);
        });
        Method(Narrow, CodeWriter.InheritDoc, $"public override Lanes {name}({List([.. typed, "int part"])})", () =>
            Print(routine, MethodForm.Lanes | MethodForm.Narrow, parameters));
    }

    private void EmitOnDraws(string name, Block routine, params string[] spans)
    {
        bool hasNarrowForm = RunsInParts(routine);
        Method(wide, CodeWriter.InheritDoc, $"public override void {name}({List(spans.Select(SpanOf))})", () =>
        {
            if (routine == routines.Gradient && !routines.GradientClearsItself)
            {
                wide.Line("gradients.Slice(0, values.Length * Dimension).Clear();");
            }

            if (hasNarrowForm)
            {
                wide.Block(IfNarrow, () =>
                {
                    EachPart($"{name}({List(spans.Select(span => $"new({span}, part)"))}, part);");
                    wide.Line("return;");
                });
            }

            Print(routine, MethodForm.Groups, hasNarrowForm ? [.. spans, "part"] : spans);
        });

        if (hasNarrowForm)
        {
            string parts = List(spans.Select(span => "LanePart<Lanes> " + span));
            string signature = $"private void {name}({parts}, int part)";
            Method(Narrow, "/// <summary>Runs one part of each group.</summary>", signature, () =>
                Print(routine, MethodForm.Groups | MethodForm.Narrow, spans));
        }
    }

    private void EachPart(string call) =>
        wide.Block("for (int part = 0; part < NarrowMath.Parts; part++)", () => wide.Line(call));
}
