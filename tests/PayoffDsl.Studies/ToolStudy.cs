using System.Diagnostics;
using System.Globalization;
using PayoffDsl.Markets;
using PayoffDsl.Samples;

namespace PayoffDsl.Studies;

/// <summary>What the `payoff` tool costs: its start, its overhead on a book, and its memory.</summary>
internal sealed class ToolStudy(string root, string folder)
{
    private const int Repeats = 3;
    private const int Trades = 10_000;
    private const int SamplesForMemory = 256;

    private static readonly int[] RowsForMemory = [10_000, 100_000];

    // The very file that this program was compiled with, so that both sides run the same payoff.
    private string Source => Path.Combine(root, "samples/Suite/AsianCall.cs");

    /// <summary>It takes the number of samples for each trade of the book.</summary>
    public static void Run(StudyArguments arguments)
    {
        string root = AppContext.BaseDirectory, folder = Directory.CreateTempSubdirectory("payoff-study-").FullName;
        while (!File.Exists(Path.Combine(root, "PayoffDsl.sln")))
        {
            root = Path.GetDirectoryName(root)!;
        }

        try
        {
            var study = new ToolStudy(root, folder);
            string project = Path.Combine(root, "src/PayoffDsl.Cli");
            study.Execute("publish", project, "-c", "Release", "-o", "tool", "--disable-build-servers");
            MarkdownTable.Header("Measure", "This", "Against", "Ratio");
            study.CompareStarts();
            study.CompareBooks(arguments.Number ?? 16_384);
            study.CompareMarketBooks(arguments.Number ?? 16_384);
            study.CompareMemory();
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static AsianCall Trade(int row) => new(100, 80 + (row % 41), 0.03, (10 + (row % 23)) / 100.0, 1, 12);

    private static void Print(string measure, double value, double against, string unit) =>
        MarkdownTable.Row(measure, $"{value:G3} {unit}", $"{against:G3} {unit}", $"{value / against:F2}");

    private void CompareStarts()
    {
        string[] price =
            ["price", Path.Combine(root, "samples/Desk/desk.cs"), "--payoff", "Asian", "--tolerance", "1e-4"];
        double cold = double.PositiveInfinity, cached = cold;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            cold = Math.Min(cold, Tool(price).Seconds);
            cached = Math.Min(cached, Tool(price).Seconds);
            Directory.Delete(Path.Combine(folder, "cache"), recursive: true);
        }

        Print("An Asian to 1e-4, from a cached file against a cold one", cached, cold, "s");
    }

    private void CompareBooks(int samples)
    {
        var options = new PricingOptions { Samples = samples, Threads = 1 };
        var everyCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        double[] prices = new double[Trades];
        double tool = double.PositiveInfinity, library = tool;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            tool = Math.Min(tool, PriceBook(Trades, samples).Seconds);
            var clock = Stopwatch.StartNew();
            Parallel.For(0, Trades, everyCore, row => prices[row] = MonteCarlo.Price(Trade(row), options).Price);
            library = Math.Min(library, clock.Elapsed.TotalSeconds);
        }

        CheckPrices(prices, column: 1);
        string measure = $"{Trades:N0} Asians of {samples:N0} samples, the whole process against a warm library";
        Print(measure, tool, library, "s");
    }

    private void CompareMarketBooks(int samples)
    {
        var book = new MarketBook(folder);
        var options = new PricingOptions { Samples = samples, Threads = 1 };
        string[] command =
        [
            "price", "--book", "mixed.csv", "--market", "market", "--out", "prices.csv", "--samples", $"{samples}",
            "--threads", "1",
        ];
        double[] prices = [];
        double tool = double.PositiveInfinity, library = tool;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            tool = Math.Min(tool, Tool(command).Seconds);
            var clock = Stopwatch.StartNew();
            Market market = MarketBook.NewMarket();
            prices = [.. book.Contracts.Select(contract => MonteCarlo.Price(contract.Under(market), options).Price)];
            library = Math.Min(library, clock.Elapsed.TotalSeconds);
        }

        CheckPrices(prices, column: 2);
        Print($"{prices.Length:N0} mixed trades on a smile, the same way on one thread", tool, library, "s");
    }

    private void CheckPrices(double[] prices, int column)
    {
        IEnumerable<double> written = File.ReadLines(Path.Combine(folder, "prices.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture));
        if (!written.SequenceEqual(prices))
        {
            throw new InvalidOperationException("The tool and the library gave different prices.");
        }
    }

    private void CompareMemory()
    {
        (double Csv, double Workbook)[] peaks = [.. RowsForMemory.Select(Peaks)];
        for (int i = 1; i < peaks.Length; i++)
        {
            string rows = $"{RowsForMemory[i]:N0} rows against {RowsForMemory[0]:N0}";
            Print($"Peak memory, {rows}", peaks[i].Csv, peaks[0].Csv, "MB");
            Print("The same, from and to .xlsx", peaks[i].Workbook, peaks[0].Workbook, "MB");
        }
    }

    private (double Csv, double Workbook) Peaks(int rows)
    {
        double csv = PriceBook(rows, SamplesForMemory).Megabytes;
        string[] price = ["price", Source, "--samples", $"{SamplesForMemory}", "--book"];
        Tool([.. price, "book.csv", "--carry-all", "--out", "book.xlsx"]);
        return (csv, Tool([.. price, "book.xlsx", "--sheet", "Prices", "--out", "prices.xlsx"]).Megabytes);
    }

    private (double Seconds, double Megabytes) PriceBook(int rows, int samples)
    {
        static string Line(AsianCall trade, int row) =>
            $"T{row},{trade.Spot},{trade.Strike},{trade.Rate},{trade.Volatility},{trade.Expiry},{trade.Fixings}";
        IEnumerable<string> lines = Enumerable.Range(0, rows).Select(Trade).Select(Line);
        File.WriteAllLines(
            Path.Combine(folder, "book.csv"), lines.Prepend("ID,Spot,Strike,Rate,Volatility,Expiry,Fixings"));
        return Tool(["price", Source, "--book", "book.csv", "--out", "prices.csv", "--samples", $"{samples}"]);
    }

    private (double Seconds, double Megabytes) Tool(string[] arguments) => Execute(["tool/payoff.dll", .. arguments]);

    private (double Seconds, double Megabytes) Execute(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PAYOFF_CACHE"] = Path.Combine(folder, "cache") },
        })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(100))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(output.Result + error.Result);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
