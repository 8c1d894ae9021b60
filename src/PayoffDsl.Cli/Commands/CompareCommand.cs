namespace PayoffDsl.Cli;

/// <summary>`payoff compare`.</summary>
internal static class CompareCommand
{
    public static ExitCode Run(Request request)
    {
        PricingOptions options = request.ReadPricingOptions();
        using OutputFile? output = request.CreateOutput(Options.Report);
        Product product = request.LoadProduct();
        IPayoff payoff = product.Create();

        var comparison = new Comparison(payoff, options, request.Antithetic, request.Cancellation);
        comparison.Run(forReport: output is not null);
        if (request.WantsJson)
        {
            PrintJson(comparison);
        }
        else if (output?.Stream != Terminal.OutStream)
        {
            comparison.ToTable().Print();
            Terminal.Print();
            Terminal.Print(comparison.Legend);
        }

        Terminal.Warn(comparison.Warnings);
        if (comparison.WasInterrupted)
        {
            Terminal.Note(output is null ? "Interrupted." : "Interrupted, so no report was written.");
            return ExitCode.Interrupted;
        }

        if (output is not null)
        {
            output.Stream.Write(Terminal.Utf8.GetBytes(new Report(product, comparison).ToHtml()));
            output.Commit();
            Terminal.Note($"Wrote {request.Get(Options.Report)}.");
        }

        return ExitCode.Success;
    }

    private static void PrintJson(Comparison comparison) => Json.Print(json =>
    {
        json.WriteValuation(comparison.Best.Run.Valuation);
        json.WriteObjects("methods", comparison.Results, result =>
        {
            json.WriteString("method", result.Name);
            json.WriteValuation(result.Run.Valuation);
            json.WriteFigure("seconds", result.Run.Time.TotalSeconds);
        });
        json.WriteInterruption(comparison.WasInterrupted);
    });
}
