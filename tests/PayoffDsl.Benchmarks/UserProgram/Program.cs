// Built against a package, by PackageRows. Prints the nanoseconds that one job takes, its price and its error.
using System.Diagnostics;
using PayoffDsl;
using PayoffDsl.Samples;

long start = Stopwatch.GetTimestamp();
(double price, double error) = Price(args[0]);
TimeSpan time = Stopwatch.GetElapsedTime(start);
for (int repeat = 0; args is [_, "warm"] && repeat < 10; repeat++)
{
    start = Stopwatch.GetTimestamp();
    Price(args[0]);
    time = TimeSpan.FromTicks(Math.Min(time.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
}

Console.WriteLine(FormattableString.Invariant($"{time.TotalNanoseconds} {price} {error}"));

// A method of its own, so that loading the library counts.
static (double, double) Price(string job)
{
    var asian = new AsianCall(Spot: 100, Strike: 100, Rate: 0.0283, Volatility: 0.1036, Expiry: 1, Fixings: 12);
    PricingOptions options = job == "auto"
        ? new() { Tolerance = 1e-4, Threads = 1 }
        : new() { Method = Method.Crude, Samples = 1_000_000, Threads = 1 };
    Estimate estimate = MonteCarlo.Price(asian, options);
    return (estimate.Price, estimate.StandardError);
}
