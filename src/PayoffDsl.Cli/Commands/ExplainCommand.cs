namespace PayoffDsl.Cli;

/// <summary>`payoff explain`.</summary>
internal static class ExplainCommand
{
    public static ExitCode Run(Request request)
    {
        Product product = request.LoadProduct();
        List<ParameterRow> parameters = ParameterRow.Of(product);
        string code = GeneratedCode(product);

        // Asking what the parameters are must work before they are known.
        InputException? incomplete = product.Incomplete(product.Settings);
        IPayoff? payoff = incomplete is null ? product.Create() : null;
        (List<string>? jumps, string? unknown) = payoff is null
            ? (null, incomplete!.Message)
            : FindJumps(payoff, request.Cancellation);
        if (request.WantsJson)
        {
            Json.Print(json =>
            {
                json.WriteString("payoff", product.Payoff.Type.Name);
                json.WriteString("model", product.Model?.Type.Name);
                json.WriteParameters(parameters);
                json.WriteFigure("dimension", payoff?.Dimension ?? double.NaN);
                if (jumps is not null)
                {
                    json.WriteStrings("jumps", jumps);
                }

                json.WriteString("generatedCode", code);
            });
        }
        else
        {
            Print(product.Name, parameters, payoff?.Dimension, jumps, code);
        }

        if (unknown is not null)
        {
            Terminal.Warn(unknown);
        }

        return ExitCode.Success;
    }

    private static string GeneratedCode(Product product)
    {
        string? CodeOf(Blueprint blueprint) => product.File?.GeneratedCode.GetValueOrDefault(blueprint.Type.FullName!);
        return string.Join('\n', product.Blueprints.Select(CodeOf)).Trim();
    }

    private static void Print(
        string name, List<ParameterRow> parameters, int? dimension, List<string>? jumps, string code)
    {
        Terminal.Print(Terminal.Bold(name));
        Terminal.Print();
        var table = new Table("llll", "Parameter", "Type", "Value", "");
        parameters.ForEach(row => table.Add(
            row.Name, row.Type, row.Value ?? "", row.IsSet ? "set" : row.Value is null ? "required" : "default"));
        table.Print();
        Terminal.Print();
        Terminal.Print(dimension is null ? "Dimension: unknown" : Invariant($"Dimension: {dimension}"));
        string count = jumps is null ? "unknown" : jumps.Count == 0 ? "none found" : Figures.Count(jumps.Count);
        Terminal.Print($"Jumps: {count}");
        jumps?.ForEach(jump => Terminal.Print("  " + Terminal.OneLine(jump)));
        Terminal.Print();
        Terminal.Print(code.Length > 0
            ? $"{Terminal.Bold("Generated code")}\n\n{code}"
            : "Only the types of your own file have generated code to show.");
    }

    /// <summary>The library looks for jumps whenever it takes Greeks, and harder for a larger run.</summary>
    private static (List<string>? Jumps, string? WhyUnknown) FindJumps(IPayoff payoff, CancellationToken cancellation)
    {
        const int Normals = 1 << 22, FewestSamples = 64, MostSamples = 1 << 19;
        try
        {
            int samples = Math.Clamp(Normals / Math.Max(1, payoff.Dimension), FewestSamples, MostSamples);
            Risk risk = MonteCarlo.Greeks(
                payoff, new PricingOptions { Method = Method.Crude, Samples = samples }, cancellation);
            IEnumerable<Notice> jumps =
                risk.Notices.Where(each => each.Kind is NoticeKind.Jump or NoticeKind.JumpIncluded);
            return ([.. jumps.Select(jump => jump.Message)], null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return (null, $"The payoff could not be probed for jumps. {Failure.Describe(error)}");
        }
    }
}
