using System.Collections.Concurrent;

namespace PayoffDsl.Cli;

/// <summary>
/// The inside of a <see cref="RowProcess"/>: it reads a job, and then answers each trade with a line.
/// </summary>
internal static class RowServer
{
    public const string Command = "serve-rows";

    /// <param name="mark">What starts each answer. A payoff, or a program that it runs, may print between them.</param>
    public static ExitCode Run(string mark)
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Terminal.Utf8);
        using var lines = new BlockingCollection<string>();
        Console.SetIn(TextReader.Null);
        new Thread(() => Answer(lines, mark)) { IsBackground = true }.Start();
        while (input.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        // The worker has gone. Neither a payoff that never returns nor a thread that it started may outlive it.
        Environment.Exit(0);
        return ExitCode.Success;
    }

    private static void Answer(BlockingCollection<string> lines, string mark)
    {
        var pricer = new TradePricer(new Products(Wire.Read<PortableJob>(lines.Take()).ToJob()));
        Terminal.Print($"\n{mark}");
        foreach (string line in lines.GetConsumingEnumerable())
        {
            TradeOutcome outcome = pricer.Price(Wire.Read<Trade>(line), threads: 1, CancellationToken.None);
            Terminal.Print($"\n{mark}{Wire.Write(outcome)}");
        }
    }
}
