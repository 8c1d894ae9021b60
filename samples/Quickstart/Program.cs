using PayoffDsl;
using PayoffDsl.Contracts;
using PayoffDsl.Samples;

// One call of each kind. The figures are printed in full, so that a Native AOT build can be compared with this one.
Estimate asian = MonteCarlo.Price(Suite.Asian, new PricingOptions { Tolerance = 1e-5 });
Console.WriteLine($"Asian call: {asian.Price:R} +/- {asian.StandardError:G2}, by {asian.Plan}");

Greek vega = MonteCarlo.Greeks(Suite.Asian)["Volatility"];
Console.WriteLine($"Its vega: {vega.Value:R} +/- {vega.StandardError:G2}");

AnnealingResult found = Annealer.Optimize(Suite.Covariance);
Estimate swap = MonteCarlo.Price(Suite.Covariance, new PricingOptions { Method = Method.Antithetic(found.Antithetic) });
Console.WriteLine($"Covariance swap, with the best antithetic matrix: {swap.Price:R} +/- {swap.StandardError:G2}");

var heston = new Heston(
    spot: 100, rate: 0.01, dividend: 0.02,
    variance: 0.04, meanReversion: 4, longRunVariance: 0.25, volOfVariance: 1, correlation: -0.5);
Estimate call = MonteCarlo.Price(new European(Strike: 100, Expiry: 1).Under(heston));
Console.WriteLine($"European call under Heston: {call.Price:R} +/- {call.StandardError:G2}");
