namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Writes the generated part of the user's type, which copies the parameters into a kernel and calls it. Every name in
/// it is qualified in full, since any short one could mean something of the user's.
/// </summary>
/// <param name="copies">The parameters to copy, or null when the type has errors and so no kernel.</param>
internal sealed class ShellEmitter(TypeShell shell, IReadOnlyList<ParameterCopy>? copies, CodeWriter writer)
{
    private const string Library = "global::PayoffDsl.";
    private const string ReadOnlySpan = "global::System.ReadOnlySpan<double>";
    private const string Span = "global::System.Span<double>";

    private readonly NameScope names = new(shell.TakenNames);

    /// <inheritdoc cref="BoundType.Unresolved"/>
    public int? Unresolved { get; init; }

    /// <inheritdoc cref="BoundBody.Routes"/>
    public IReadOnlyList<BoundRoute> Routes { get; init; } = [];

    public IReadOnlyList<BoundLeg> Legs { get; init; } = [];

    /// <summary>Marks a nullable type, except in a stub, which an old version of C# may have to compile.</summary>
    private string OrNull => copies is null ? "" : "?";

    private string Public => shell.HidesBase ? "public new" : "public";

    public void Emit() => EmitInside(
        shell.Namespace is null ? shell.Declarations : ["namespace " + shell.Namespace, .. shell.Declarations]);

    /// <summary>Writes each header inside the one before it. The last is the type's own.</summary>
    private void EmitInside(IReadOnlyList<string> headers)
    {
        if (headers.Count > 1)
        {
            writer.Block(headers[0], () => EmitInside([.. headers.Skip(1)]));
            return;
        }

        (string implemented, Action emitMembers) = shell.Kind switch
        {
            DeclarationKind.Payoff => ("ICompiledPayoff", EmitPayoff),
            DeclarationKind.Contract => ("IContract", EmitContract),
            _ => ("IModel", (Action)EmitModel),
        };
        writer.Block($"{headers[0]} : {Library}{implemented}", () =>
        {
            foreach (string forwarder in shell.Forwarders)
            {
                writer.Inherited(forwarder);
            }

            emitMembers();
            if (Unresolved is { } site)
            {
                writer.Line("// Stops the build if nothing else does.");
                writer.Line($"private const string {UnresolvedMark.Name} = {SiteTable.Placeholder(site)};");
            }
        });
    }

    private void EmitPayoff()
    {
        string prepare = "PrepareKernel";
        while (shell.TakenNames.Contains(prepare))
        {
            prepare += "_";
        }

        string Prepared(string kernel) => $"{prepare}({(copies is null ? "null" : kernel)})";
        string borrowed = Prepared(shell.KernelType + ".Borrow()");
        Member(
            $"{Public} double ValueAndGradient({ReadOnlySpan} z, {Span} gradient)",
            $"{borrowed}.ValueAndGradient(z, gradient)");
        Member(
            $"{Public} void EvaluateBatch({ReadOnlySpan} draws, {Span} values)",
            $"{borrowed}.EvaluateBatch(draws, values)");
        Member(
            $"{Public} void ValueAndGradientBatch({ReadOnlySpan} draws, {Span} values, {Span} gradients)",
            $"{borrowed}.ValueAndGradientBatch(draws, values, gradients)");
        Member($"{Library}PayoffKernel {Library}ICompiledPayoff.CreateKernel()", Prepared($"new {shell.KernelType}()"));

        string target = names.Declare("target");
        writer.Line(
            "/// <summary>Copies the parameters into a kernel, "
            + "and has it do the work that is the same on every path.</summary>");
        Preparation(
            $"private {Library}DirectKernel {prepare}({Library}DirectKernel {target})",
            $"({shell.KernelType}){target}",
            "Dimension");
    }

    private void EmitContract()
    {
        const string Kernel = Library + "ContractKernel";
        Member($"{Public} {Library}IPayoff Under({Library}IModel model)", $"{Kernel}.Under(this, model)");
        string reused = names.Declare("reused"), scenario = names.Declare("scenario");
        string parameters = $"{Kernel}{OrNull} {reused}, {Library}ScenarioBuffers {scenario}";
        string own = Legs.Count == 0 ? reused : $"{Kernel}.WithoutLegs({reused})";
        string WithLegs(string kernel) => $"{reused} ?? {Kernel}.WithLegs({kernel}, {kernel}.{KernelFields.Routes}, "
            + $"{string.Join(", ", Legs.Select(leg => $"{kernel}.{leg.Field}"))})";
        writer.Line(CodeWriter.InheritDoc);
        Preparation(
            $"{Kernel} {Library}IContract.PrepareKernel({parameters})",
            $"({shell.KernelType}?){own} ?? new({scenario})",
            null,
            Legs.Count == 0 ? null : WithLegs);
    }

    private void EmitModel()
    {
        const string Kernel = Library + "ModelKernel";
        string reused = names.Declare("reused"), contract = names.Declare("contract");
        string dimension = names.Declare("dimension");
        string parameters = $"{Kernel}{OrNull} {reused}, {Library}ContractKernel {contract}, int {dimension}";
        writer.Line(CodeWriter.InheritDoc);
        Preparation(
            $"{Kernel} {Library}IModel.PrepareKernel({parameters})",
            $"({shell.KernelType}?){reused} ?? new({contract})",
            dimension);
    }

    private void Member(string declaration, string body) => writer.Inherited(declaration + " =>", $"    {body};");

    private void Preparation(string signature, string obtain, string? dimension, Func<string, string>? wrap = null) =>
        writer.Block(signature, () => Prepare(obtain, dimension, wrap));

    private void Prepare(string obtain, string? dimension, Func<string, string>? wrap)
    {
        if (copies is null)
        {
            string message = $"{shell.Name} was not compiled, "
                + "because its code has errors or uses code that another source generator writes.";
            writer.Line($"throw new global::System.InvalidOperationException({Literals.Quote(message)});");
            return;
        }

        string kernel = names.Declare("kernel");
        writer.Line($"var {kernel} = {obtain};");
        if (dimension is not null)
        {
            writer.Line($"{kernel}.SetDimension({dimension});");
        }

        new ParameterCopier(kernel, writer).Emit(copies, Routes, Legs);
        writer.Lines($"{kernel}.Prepare();", $"return {wrap?.Invoke(kernel) ?? kernel};");
    }
}
