using PayoffDsl.Generator.Bound;

namespace PayoffDsl.Generator.Emit;

/// <summary>
/// Writes the generated part of the user's type, which copies the parameters into a kernel and calls it. Every name in
/// it is qualified in full, since any short one could mean something of the user's.
/// </summary>
internal sealed class ShellEmitter
{
    private const string Library = "global::PayoffDsl.";
    private const string ReadOnlySpan = "global::System.ReadOnlySpan<double>";
    private const string Span = "global::System.Span<double>";

    private readonly TypeShell shell;
    private readonly CodeWriter writer;
    private readonly IReadOnlyList<(BoundStorage Parameter, string Field)>? copies;
    private readonly NameScope names;
    private readonly string kernelType;

    /// <param name="shell">The type.</param>
    /// <param name="copies">The parameters to copy, or null when the type has errors and so no kernel.</param>
    /// <param name="writer">Where to write.</param>
    public ShellEmitter(TypeShell shell, IReadOnlyList<(BoundStorage Parameter, string Field)>? copies, CodeWriter writer)
    {
        (this.shell, this.copies, this.writer) = (shell, copies, writer);
        names = new NameScope(shell.TakenNames);
        kernelType = KernelType(shell);
    }

    private string Public => shell.HidesBase ? "public new" : "public";

    public static string KernelType(TypeShell shell) => $"global::{KernelNamespace.Name}.{KernelEmitter.ClassName(shell)}";

    public void Emit()
    {
        if (shell.Namespace is null)
        {
            EmitDeclaration(0);
        }
        else
        {
            writer.Block("namespace " + shell.Namespace, () => EmitDeclaration(0));
        }
    }

    private void EmitDeclaration(int depth)
    {
        if (depth < shell.Declarations.Count - 1)
        {
            writer.Block(shell.Declarations[depth], () => EmitDeclaration(depth + 1));
            return;
        }

        (string implemented, Action emitMembers) = shell.Kind switch
        {
            DeclarationKind.Payoff => ("ICompiledPayoff", EmitPayoff),
            DeclarationKind.Contract => ("IContract", EmitContract),
            _ => ("IModel", (Action)EmitModel),
        };
        writer.Block($"{shell.Declarations[depth]} : {Library}{implemented}", () =>
        {
            foreach (string forwarder in shell.Forwarders)
            {
                Member(forwarder);
            }

            emitMembers();
        });
    }

    private void EmitPayoff()
    {
        string prepare = "PrepareKernel";
        while (shell.TakenNames.Contains(prepare))
        {
            prepare += "_";
        }

        string borrowed = copies is null ? $"{prepare}(null!)" : $"{prepare}({kernelType}.Borrow())";
        Member($"{Public} double ValueAndGradient({ReadOnlySpan} z, {Span} gradient)", $"{borrowed}.ValueAndGradient(z, gradient)");
        Member($"{Public} void EvaluateBatch({ReadOnlySpan} draws, {Span} values)", $"{borrowed}.EvaluateBatch(draws, values)");
        Member(
            $"{Public} void ValueAndGradientBatch({ReadOnlySpan} draws, {Span} values, {Span} gradients)",
            $"{borrowed}.ValueAndGradientBatch(draws, values, gradients)");
        Member($"{Library}PayoffKernel {Library}ICompiledPayoff.CreateKernel()", copies is null ? borrowed : $"{prepare}(new {kernelType}())");

        string target = names.Declare("target");
        writer.Line("/// <summary>Copies the parameters into a kernel, and has it do the work that is the same on every path.</summary>");
        Preparation($"private {Library}DirectKernel {prepare}({Library}DirectKernel {target})", $"({kernelType}){target}", "Dimension");
    }

    private void EmitContract()
    {
        Member($"{Public} {Library}IPayoff Under({Library}IModel model)", $"{Library}ContractKernel.Under(this, model)");
        string reused = names.Declare("reused"), scenario = names.Declare("scenario");
        writer.Line("/// <inheritdoc/>");
        Preparation(
            $"{Library}ContractKernel {Library}IContract.PrepareKernel({Library}ContractKernel? {reused}, {Library}ScenarioBuffers {scenario})",
            $"({kernelType}?){reused} ?? new({scenario})",
            null);
    }

    private void EmitModel()
    {
        string reused = names.Declare("reused"), contract = names.Declare("contract"), dimension = names.Declare("dimension");
        writer.Line("/// <inheritdoc/>");
        Preparation(
            $"{Library}ModelKernel {Library}IModel.PrepareKernel({Library}ModelKernel? {reused}, {Library}ContractKernel {contract}, int {dimension})",
            $"({kernelType}?){reused} ?? new({contract})",
            dimension);
    }

    private void Member(string declaration, string? body = null)
    {
        writer.Line("/// <inheritdoc/>");
        writer.Line(body is null ? declaration : declaration + " =>");
        if (body is not null)
        {
            writer.Line($"    {body};");
        }

        writer.Blank();
    }

    private void Preparation(string signature, string obtain, string? dimension) => writer.Block(signature, () =>
    {
        if (copies is null)
        {
            string message = $"{shell.Name} was not compiled, because its code has errors or uses code that another source generator writes.";
            writer.Line($"throw new global::System.InvalidOperationException({Identifiers.Quote(message)});");
            return;
        }

        string kernel = names.Declare("kernel");
        writer.Line($"var {kernel} = {obtain};");
        if (dimension is not null)
        {
            writer.Line($"{kernel}.SetDimension({dimension});");
        }

        foreach ((BoundStorage parameter, string field) in copies)
        {
            string method = parameter.Copy == CopyKind.Span ? "Copy" : $"Copy{parameter.Copy}";
            writer.Line(parameter.Copy == CopyKind.Value
                ? $"{kernel}.{field} = {parameter.Source};"
                : $"{kernel}.{field}.{method}{(parameter.Copy >= CopyKind.Jagged ? "" : $"<{parameter.Type.Name}>")}({parameter.Source});");
        }

        writer.Line($"{kernel}.Prepare();");
        writer.Line($"return {kernel};");
    });
}
