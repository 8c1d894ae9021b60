using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Bound;

namespace PayoffDsl.Generator.Emit;

/// <summary>Writes the kernel class, which does the work of a payoff, a contract or a model.</summary>
internal sealed class KernelEmitter(
    TypeShell shell, CompiledRoutines routines, IReadOnlyList<Greek> greeks, string? datesUnavailable, KernelFields fields)
{
    private const string Optimize = "[MethodImpl(MethodImplOptions.AggressiveOptimization)]";
    private const string Draws = "ReadOnlySpan<Lanes> draws";
    private const string Values = "Span<Lanes> values";

    private readonly CodeWriter members = new();

    public static string ClassName(TypeShell shell) => "KernelOf" + shell.Name;

    public void Emit(CodeWriter writer, IReadOnlyList<BoundAccessor> accessors)
    {
        EmitProperties();
        Method("Does the work that is the same on every path.", "public void Prepare()", Frame.Scalar, routines.Prepare);
        if (shell.Kind == DeclarationKind.Contract)
        {
            EmitContractMethods();
        }
        else
        {
            EmitDrawMethods();
        }

        new GreekEmitter(greeks, routines, fields, members).Emit(isContract: shell.Kind == DeclarationKind.Contract);
        accessors.ToList().ForEach(EmitAccessor);

        string name = ClassName(shell);
        writer.Line($"/// <summary>The compiled code of {shell.Name}. A lane of a vector is a path. An instance belongs to one thread.</summary>");
        writer.Block(
            shell.Kind switch
            {
                DeclarationKind.Payoff => $"file sealed class {name} : DirectKernel",
                DeclarationKind.Contract => $"file sealed class {name}(ScenarioBuffers scenario) : ContractKernel(scenario)",
                _ => $"file sealed class {name}(ContractKernel contract) : ModelKernel(contract)",
            },
            () =>
            {
                fields.Declare(writer);
                writer.Append(members);
            });
    }

    private void EmitProperties()
    {
        List<Instruction> instructions = [.. routines.Value.AllInstructions()];
        if (shell.Kind == DeclarationKind.Payoff)
        {
            members.Line("[ThreadStatic]");
            members.Line($"private static {ClassName(shell)}? idle;");
            members.Blank();
        }

        Property(instructions.Any(OpTraits.MayJump), "bool MayJump => true");
        foreach (string part in new[] { "Variances", "InitialSpots" })
        {
            Property(
                instructions.Any(read => read.Storage is { Role: StorageRole.ScenarioInput } storage && storage.Shared == "Scenario." + part),
                $"bool Reads{part} => true");
        }

        Property(datesUnavailable is not null, $"string? DatesUnavailable => {Identifiers.Quote(datesUnavailable ?? "")}");
    }

    private void Property(bool isNeeded, string declaration)
    {
        if (isNeeded)
        {
            members.Line("/// <inheritdoc/>");
            members.Line($"public override {declaration};");
            members.Blank();
        }
    }

    private void EmitContractMethods()
    {
        Override("Lanes Evaluate()", Frame.Lanes, routines.Value);
        Override("Lanes Differentiate()", Frame.Lanes, routines.Gradient);
        Override("Lanes AccumulateGreeks(Lanes weight)", Frame.Lanes, routines.Greeks);
        Override("double Trace(BranchLog log)", Frame.Trace, routines.Value);
    }

    private void EmitDrawMethods()
    {
        bool clearsItself = routines.Gradient.Nodes.Any(node => node is Instruction { Op: Op.ClearFrom });
        Override($"void Evaluate({Draws}, {Values})", Frame.Groups, routines.Value);
        Override(
            $"void Differentiate({Draws}, {Values}, Span<Lanes> gradients)",
            Frame.Groups,
            routines.Gradient,
            clearsItself ? null : "gradients.Slice(0, values.Length * Dimension).Clear();");
        Override($"void AccumulateGreeks({Draws}, ReadOnlySpan<Lanes> weights, {Values})", Frame.Groups, routines.Greeks);
        if (shell.Kind == DeclarationKind.Model || routines.Value.AllInstructions().Any(OpTraits.MayJump))
        {
            Override("double Trace(ReadOnlySpan<double> z, BranchLog log)", Frame.Trace, routines.Value);
        }

        if (shell.Kind == DeclarationKind.Payoff)
        {
            Method(
                null,
                "protected override double DifferentiateOne(ReadOnlySpan<double> z, Span<double> gradient)",
                Frame.Scalar,
                routines.Gradient,
                clearsItself ? null : "gradient.Clear();");
            EmitReuse();
        }
    }

    private void EmitReuse()
    {
        string name = ClassName(shell);
        members.Line("/// <summary>Takes this thread's idle kernel, so that a warm call allocates nothing.</summary>");
        members.Block($"public static {name} Borrow()", () =>
        {
            members.Line($"{name} kernel = idle ?? new {name}();");
            members.Line("idle = null;");
            members.Line("return kernel;");
        });
        members.Line("/// <inheritdoc/>");
        members.Line("protected override void GiveBack() => idle = this;");
        members.Blank();
    }

    private void Override(string signature, Frame frame, Block routine, string? firstLine = null) =>
        Method(null, "public override " + signature, frame, routine, firstLine);

    private void Method(string? summary, string signature, Frame frame, Block routine, string? firstLine = null)
    {
        members.Line(summary is null ? "/// <inheritdoc/>" : $"/// <summary>{summary}</summary>");
        if (frame is Frame.Lanes or Frame.Groups)
        {
            members.Line(Optimize);
        }

        IEnumerable<string> parameters = signature.Split('(')[1].TrimEnd(')').Split(',').Select(parameter => parameter.Split(' ')[^1]);
        members.Block(signature, () =>
        {
            if (firstLine is not null)
            {
                members.Line(firstLine);
            }

            RoutinePrinter.Print(routine, frame, parameters, fields, members);
        });
    }

    private void EmitAccessor(BoundAccessor accessor)
    {
        string owner = accessor.IsStatic ? $"[UnsafeAccessorType({Identifiers.Quote(accessor.Owner)})] object?" : accessor.Owner;
        members.Line("/// <summary>Reaches a private field that an inlined helper reads.</summary>");
        members.Line($"[UnsafeAccessor(UnsafeAccessorKind.{(accessor.IsStatic ? "StaticField" : "Field")}, Name = {Identifiers.Quote(accessor.Field)})]");
        members.Line($"public static extern ref {accessor.FieldType} {accessor.Name}({owner} owner);");
        members.Blank();
    }
}
