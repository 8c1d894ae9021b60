using System.Collections.Concurrent;

namespace PayoffDsl.Cli;

/// <summary>
/// The inside of a <see cref="RowProcess"/>: it reads a job, and then answers each trade with a line.
/// </summary>
internal static class RowServer
{
    public const string Command = "serve-rows";

    public static ExitCode Run()
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Terminal.Utf8);
        using var lines = new BlockingCollection<string>();
        Console.SetIn(TextReader.Null);
        new Thread(() => Answer(lines)) { IsBackground = true }.Start();
        while (input.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        // The worker has gone. Neither a payoff that never returns nor a thread that it started may outlive it.
        Environment.Exit(0);
        return ExitCode.Success;
    }

    private static void Answer(BlockingCollection<string> lines)
    {
        var pricer = new TradePricer(new Products(Wire.Read<PortableJob>(lines.Take()).ToJob()));
        Terminal.Print();
        foreach (string line in lines.GetConsumingEnumerable())
        {
            Terminal.Print(Wire.Write(pricer.Price(Wire.Read<Trade>(line), threads: 1, CancellationToken.None)));
        }
    }
}
