using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Differentiation;

namespace PayoffDsl.Generator.Emit;

/// <summary>Writes the kernel class, which does the work of a payoff, a contract or a model.</summary>
internal sealed class KernelEmitter(
    TypeShell shell,
    HostNeeds host,
    CompiledRoutines routines,
    IReadOnlyList<Greek> greeks,
    string? datesUnavailable,
    KernelFields fields)
{
    // The library's KernelChannel says what each version has.
    private const int ChannelVersion = 2;

    private readonly CodeWriter members = new();

    public void Emit(CodeWriter writer, IReadOnlyList<BoundAccessor> accessors)
    {
        EmitProperties();
        members.Line("/// <summary>Does the work that is the same on every path.</summary>");
        members.Block("public void Prepare()", () =>
        {
            members.Lines(host.IsOptimized ? [] : [$"KernelSupport.NoteDebugBuild({Literals.Quote(shell.Name)});"]);
            PrintScalar(routines.Prepare);
        });

        var simd = new SimdMethods(shell.Kind, host.IsOptimized, routines, fields, members);
        simd.EmitPathMethods();
        simd.EmitDecisionMethods();
        if (shell.Kind == DeclarationKind.Payoff)
        {
            EmitScalarGradient();
            EmitReuse();
        }

        new GreekEmitter(greeks, routines, fields, members).Emit(shell.Kind == DeclarationKind.Contract, simd);
        accessors.ToList().ForEach(EmitAccessor);

        bool hasNarrowForm = !simd.Narrow.IsEmpty;
        KernelNamespace.WriteWide(writer, MainClass(isPartial: hasNarrowForm), hasNarrowForm);
        if (hasNarrowForm)
        {
            var narrow = new CodeWriter();
            narrow.Line(
                "// The same SIMD code for hardware without AVX-512, where a group of eight paths runs in parts.");
            narrow.Block($"file sealed partial class {shell.KernelClass}", () => narrow.Append(simd.Narrow));
            KernelNamespace.WriteNarrow(writer, narrow);
        }
    }

    private CodeWriter MainClass(bool isPartial)
    {
        string heritage = shell.Kind switch
        {
            DeclarationKind.Payoff => " : DirectKernel",
            DeclarationKind.Contract => "(ScenarioBuffers scenario) : ContractKernel(scenario)",
            _ => "(ContractKernel contract) : ModelKernel(contract)",
        };
        var writer = new CodeWriter();
        writer.Line($"/// <summary>The compiled code of {shell.Name}.</summary>");
        writer.Line("/// <remarks>A lane of a vector is a path. An instance belongs to one thread.</remarks>");
        writer.Block($"file sealed {(isPartial ? "partial " : "")}class {shell.KernelClass}{heritage}", () =>
        {
            fields.Declare(writer);
            writer.Append(members);
        });
        return writer;
    }

    private void EmitProperties()
    {
        if (shell.Kind == DeclarationKind.Payoff)
        {
            members.Lines("[ThreadStatic]", $"private static {shell.KernelClass}? idle;", "");
        }

        Property(true, "int ChannelVersion => " + Literals.Number(ChannelVersion));
        Property(routines.Watch is not null, "bool MayJump => true");
        Property(routines.Value.AllInstructions().Any(OpTraits.IsQuestion), "bool Asks => true");
        Property(ReadsScenario("Variances"), "bool ReadsVariances => true");
        Property(ReadsScenario("InitialSpots"), "bool ReadsInitialSpots => true");
        Property(datesUnavailable is not null, $"string? DatesUnavailable => {Literals.Quote(datesUnavailable ?? "")}");
    }

    private bool ReadsScenario(string part) => routines.Value.AllStorages()
        .Any(storage => storage.Role == StorageRole.ScenarioInput && storage.Shared == "Scenario." + part);

    private void Property(bool isNeeded, string declaration)
    {
        if (isNeeded)
        {
            members.Inherited($"public override {declaration};");
        }
    }

    private void EmitScalarGradient()
    {
        const string Signature =
            "protected override double DifferentiateOne(ReadOnlySpan<double> z, Span<double> gradient)";
        members.Inherited(Signature, () =>
        {
            if (!routines.GradientClearsItself)
            {
                members.Line("gradient.Clear();");
            }

            PrintScalar(routines.Gradient, "z", "gradient");
        });
    }

    private void EmitReuse()
    {
        members.Line("/// <summary>Takes this thread's idle kernel, so that a warm call allocates nothing.</summary>");
        members.Block($"public static {shell.KernelClass} Borrow()", () => members.Lines(
            $"{shell.KernelClass} kernel = idle ?? new {shell.KernelClass}();", "idle = null;", "return kernel;"));
        members.Inherited("protected override void GiveBack() => idle = this;");
    }

    private void PrintScalar(Block routine, params string[] parameters) =>
        RoutinePrinter.Print(new RoutineLayout(routine, lanes: false), MethodForm.Scalar, parameters, fields, members);

    private void EmitAccessor(BoundAccessor accessor)
    {
        (string kind, string owner) = accessor.IsStatic
            ? ("StaticField", $"[UnsafeAccessorType({Literals.Quote(accessor.Owner)})] object?")
            : ("Field", accessor.Owner);
        members.Line("/// <summary>Reaches a private field that an inlined helper reads.</summary>");
        members.Line($"[UnsafeAccessor(UnsafeAccessorKind.{kind}, Name = {Literals.Quote(accessor.Field)})]");
        members.Line($"public static extern ref {accessor.FieldType} {accessor.Name}({owner} owner);");
        members.Blank();
    }
}
