namespace PayoffDsl.Cli;

/// <summary>
/// Prices trades. A result depends on the trade and the job alone: not on other trades, their order or the thread.
/// </summary>
internal sealed class TradePricer(Products products)
{
    private PricingJob Job => products.Job;

    /// <summary>A fault of the trade is returned, and not thrown.</summary>
    public TradeOutcome Price(Trade trade, int threads, CancellationToken cancellation)
    {
        try
        {
            PricingOptions options = Job.Options with { Threads = threads };
            Product product = products.Named(trade.Product);
            List<Remark> remarks = [];
            IPayoff payoff = product.Create(trade, remarks, "Fill in the cell, or pass");
            if (Job.Market is { } market)
            {
                options =
                    options with { SecondOrder = [.. options.SecondOrder.Where(name => market.Touches(name, trade))] };
            }

            var result =
                TradeResult.Of(Valuation.Of(payoff, options, Job.WithGreeks, null, cancellation).After(remarks));
            if (Job.WithCashFlows && product.IsContract)
            {
                result = result.With(MonteCarlo.CashFlows(payoff, options, null, cancellation));
            }

            return new(Job.Market?.NamingPairs(result, trade) ?? result, null, null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return TradeOutcome.Failed(error);
        }
    }
}
