// Reruns the two tables of del Baño Rollin and Lázaro-Camí, "Antithetic variates in higher dimensions"
// (arXiv 0902.4211).
using System.Diagnostics;
using PayoffDsl;
using PayoffDsl.Samples;

Console.WriteLine("Each row runs to a fixed error, ours a tenth of the paper's, on one thread. Times are in seconds.");

PrintTable(
    "Table 1: Asian call",
    Suite.Asian,
    error: 0.01,
    crude: new(3.15, 17.25, 8.75),
    mirror: new(3.15, 3.50, 3.41),
    annealed: new(3.15, 3.60, 3.54),
    searchTime: "about 40 minutes");
Console.WriteLine(
    "Table 1 differs because the paper's stated inputs give 3.31182, not its printed 3.15; QuantLib agrees.");

PrintTable(
    "Table 2: option on 100 covariance swaps",
    Suite.Covariance,
    error: 0.001,
    crude: new(0.198, 0.081, 7.28),
    mirror: new(0.197, 0.081, 15.72),
    annealed: new(0.198, 0.029, 5.02),
    searchTime: "over an hour");

static void PrintTable(
    string title, IPayoff payoff, double error, Printed crude, Printed mirror, Printed annealed, string searchTime)
{
    var options = new PricingOptions { Tolerance = error / 10, Seed = 1, Threads = 1 };

    // A short run first, so that the times leave compilation out.
    MonteCarlo.Price(payoff, options with { Method = Method.Dynamic, Samples = 100_000 });
    Annealer.Optimize(payoff, AnnealingOptions.Paper with { Iterations = 100 });

    (AnnealingResult paper, double paperSeconds) =
        Time(() => Annealer.Optimize(payoff, AnnealingOptions.Paper with { Seed = 1 }));
    (AnnealingResult found, double foundSeconds) =
        Time(() => Annealer.Optimize(payoff, new AnnealingOptions { Seed = 1 }));

    string columns = $"{"Price",9}{"Variance",10}{"Error",9}{"Time",8}";
    Console.WriteLine($"\n{title,-42}{"The paper",16}  |{"PayoffDsl",36}");
    Console.WriteLine($"{"",-22}{columns}  |{columns}");
    PrintRow("Crude", crude, Method.Crude);
    PrintRow("Antithetic -I", mirror, Method.Mirror);
    PrintRow("Antithetic A*", annealed, Method.Antithetic(paper.Antithetic));
    PrintRow("A*, default search", null, Method.Antithetic(found.Antithetic));
    PrintRow("Dynamic, with search", null, Method.Dynamic);
    Console.WriteLine(
        $"Finding A* in 10,000 iterations took the paper {searchTime}, and {paperSeconds:F3} s here. " +
        $"The default search took {foundSeconds:F3} s.");
    Console.WriteLine(
        $"A* leaves {paper.Variance / paper.CrudeVariance:F3} of the crude variance (the paper: " +
        $"{annealed.Variance / crude.Variance:F3}). " +
        $"No pairing can leave less than {paper.VarianceBound / paper.CrudeVariance:F3}.");

    void PrintRow(string name, Printed? printed, Method method)
    {
        (Estimate ours, double seconds) = Time(() => MonteCarlo.Price(payoff, options with { Method = method }));
        string theirs =
            printed is null ? "" : $"{printed.Price,9}{printed.Variance,10:0.00#}{error,9}{printed.Seconds,8:F2}";
        Console.WriteLine(
            $"{name,-22}{theirs,36}  |{ours.Price,9:F4}{ours.Variance,10:F4}{ours.StandardError,9:F4}{seconds,8:F3}");
    }
}

static (T Result, double Seconds) Time<T>(Func<T> work)
{
    long start = Stopwatch.GetTimestamp();
    return (work(), Stopwatch.GetElapsedTime(start).TotalSeconds);
}

/// <summary>A row as the paper prints it.</summary>
internal sealed record Printed(double Price, double Variance, double Seconds);
