using System.Diagnostics;

namespace PayoffDsl.Benchmarks;

/// <summary>
/// A book on two workers of one thread each: against a local run, and what the client pays for a row.
/// </summary>
internal sealed class ClusterRows(string folder)
{
    private const int Port = 21_111, SlowTrades = 1200, FewRows = 10_000, ManyRows = 100_000;

    // They make a trade take about 50 ms, and next to none.
    private const string Slow = "262144", Quick = "8";

    private static readonly string[] OnCluster = ["--cluster", $"127.0.0.1:{Port}"];

    private string Key => Path.Combine(folder, "key.pfx");

    public static IEnumerable<Row> Measure()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-cluster-");
        try
        {
            return new ClusterRows(folder.FullName).WithWorkers();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Row Memory(string whose, long many, long few) =>
        new(
            $"Peak memory of {whose}, 100,000 rows",
            $"{many >> 20} MiB",
            "10,000 rows",
            $"{few >> 20} MiB",
            $"{(double)many / few:F2} of it");

    private Row[] WithWorkers()
    {
        string project = Path.Combine(SpeedPage.RepositoryRoot, "src/PayoffDsl.Cli");
        Child.Run(
            "dotnet",
            ["publish", project, "-c", "Release", "-p:RunAnalyzers=false", "-o", folder, "--disable-build-servers"]);
        Child.Run("dotnet", [Path.Combine(folder, "payoff.dll"), "keygen", Key]);
        List<Process> workers = [];
        try
        {
            workers.Add(StartWorker(Port));
            workers.Add(StartWorker(Port + 10, "--join", OnCluster[1]));
            return Compare(workers[0]);
        }
        finally
        {
            workers.ForEach(worker => worker.Kill(entireProcessTree: true));
        }
    }

    private Row[] Compare(Process worker)
    {
        long Peak()
        {
            worker.Refresh();
            return worker.PeakWorkingSet64;
        }

        string[] remote = [.. OnCluster, "--key", Key];
        Run local = Price(SlowTrades, Slow, "--threads", "2"), shared = Price(SlowTrades, Slow, remote);
        Race.Agree("The cluster's output and the local one", local.Output == shared.Output ? 0 : 1, 0, 0);
        (Run few, long afterFew) = (Price(FewRows, Quick, remote), Peak());
        (Run many, long afterMany) = (Price(ManyRows, Quick, remote), Peak());
        double perRow = (many.Processor - few.Processor) / (ManyRows - FewRows);
        return
        [
            Row.Share(
                $"{SlowTrades:N0} trades of {Row.Time(2 * local.Time / SlowTrades)} on two one-thread workers",
                shared.Time,
                "Two local threads",
                local.Time,
                1.15),
            new("The client's processor time for a row", Row.Time(perRow)),
            Memory("the client", many.Peak, few.Peak),
            Memory("a worker", afterMany, afterFew),
        ];
    }

    private Process Start(params string[] words) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(folder, "payoff.dll"), .. words])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    private Process StartWorker(int port, params string[] flags)
    {
        Process worker = Start(["worker", "--key", Key, "--port", $"{port}", "--threads", "1", .. flags]);
        return worker.StandardOutput.ReadLine() is null
            ? throw new InvalidOperationException(worker.StandardError.ReadToEnd())
            : worker;
    }

    private Run Price(int trades, string samples, params string[] flags)
    {
        string book = Path.Combine(folder, "book.csv"), output = Path.Combine(folder, "out.csv");
        File.WriteAllLines(book, Enumerable.Range(0, trades).Select(row => $"{80 + (row % 41)}").Prepend("Strike"));
        var clock = Stopwatch.StartNew();
        using Process client = Start(
        [
            "price", "--book", book, "--out", output, "--samples", samples,
            "--payoff", "Asian", "--model", "BlackScholes",
            "--set", "Fixings=" + string.Join(';', Enumerable.Range(1, 20).Select(date => $"{date * 5}e-2")),
            "--set", "Spot=100", "--set", "Rate=0.03", "--set", "Dividend=0", "--set", "Volatility=0.2", .. flags,
        ]);
        Task<string> errors = client.StandardError.ReadToEndAsync();
        (long peak, double processor) = (0, 0);
        while (!client.WaitForExit(100))
        {
            try
            {
                client.Refresh();
                (peak, processor) =
                    (Math.Max(peak, client.PeakWorkingSet64), client.TotalProcessorTime.TotalNanoseconds);
            }
            catch (Exception) when (client.HasExited)
            {
                // It ended between the two looks.
            }
        }

        return client.ExitCode == 0
            ? new(clock.Elapsed.TotalNanoseconds, processor, peak, File.ReadAllText(output))
            : throw new InvalidOperationException(errors.Result);
    }

    private sealed record Run(double Time, double Processor, long Peak, string Output);
}
