namespace PayoffDsl.Cli;

/// <summary>`payoff price` and `payoff greeks`.</summary>
internal static class PriceCommand
{
    public static ExitCode Run(Request request, bool withGreeks)
    {
        PricingOptions options = request.ReadPricingOptions();
        if (request.Has(Options.Book))
        {
            return BookCommand.Run(request, withGreeks);
        }

        if (BookCommand.OwnOptions.Append(Options.Report).FirstOrDefault(request.Has) is { } stray)
        {
            throw new InputException($"{stray.Name} is for a book. Pass --book too, or leave it out.");
        }

        Product product = request.LoadProduct();
        List<Remark> remarks = [];
        var run = WatchedRun.Of(product.Name, product.Create(remarks), options, withGreeks, request.Cancellation);
        run = run with { Valuation = run.Valuation.After(remarks) };
        if (request.WantsJson)
        {
            Json.Print(json =>
            {
                json.WriteValuation(run.Valuation);
                json.WriteInterruption(run.WasInterrupted);
            });
        }
        else
        {
            Print(product, run);
        }

        Terminal.Warn(run.Valuation.Warnings);
        return run.ExitCode;
    }

    private static void Print(Product product, WatchedRun run)
    {
        Estimate estimate = run.Valuation.Estimate;
        (double low, double high) = estimate.ConfidenceInterval(0.95);
        string Rounded(double end) => Figures.Round(end, estimate.StandardError).Value;
        var table = new Table("ll");
        table.Add("Payoff", product.Name);
        table.Add("Price", Figures.Price(estimate));
        table.Add("95% interval", $"{Rounded(low)} to {Rounded(high)}");
        if (estimate.Bound != BoundSide.None)
        {
            table.Add("Early exercise", estimate.Bound switch
            {
                BoundSide.Lower => "by a learned rule, so a lower bound",
                BoundSide.Upper => "by a learned rule, so an upper bound",
                _ => "by learned rules for both sides",
            });
        }

        table.Add("Samples", Figures.Count(estimate.Samples));
        table.Add("Method", estimate.Plan.ToString());
        table.Add("Gain over crude", Figures.Gain(estimate.Gain));
        table.Add("Time", Figures.Time(run.Time));
        table.Print();
        if (run.Valuation.Greeks is not null)
        {
            Terminal.Print();
            Table.OfGreeks(TradeResult.Of(run.Valuation).AllGreeks).Print();
        }
    }
}
