namespace PayoffDsl.Cli;

/// <summary>`payoff price` and `payoff greeks`.</summary>
internal static class PriceCommand
{
    public static ExitCode Run(Request request, bool withGreeks)
    {
        PricingOptions options = request.ReadPricingOptions();
        if (request.Has(Options.Book))
        {
            return BookCommand.Run(request, options, withGreeks);
        }

        if (BookCommand.OwnOptions.FirstOrDefault(request.Has) is { } stray)
        {
            throw new InputException($"{stray.Name} is for a book. Pass --book too, or leave it out.");
        }

        Product product = request.LoadProduct();
        IPayoff payoff = product.Create();
        request.CheckMatrixFits(payoff);
        var run = WatchedRun.Of(product.Name, payoff, options, withGreeks, request.Cancellation);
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
        table.Add("Samples", Figures.Count(estimate.Samples));
        table.Add("Method", estimate.Plan.ToString());
        table.Add("Gain over crude", Figures.Gain(estimate.Gain));
        table.Add("Time", Figures.Time(run.Time));
        table.Print();
        if (run.Valuation.Greeks is not null)
        {
            Terminal.Print();
            Table.OfGreeks(run.Valuation.GreekRows).Print();
        }
    }
}
