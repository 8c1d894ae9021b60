using System.Diagnostics;

namespace PayoffDsl.Cli.Tests;

public sealed class TerminalTests : ToolTest
{
    private const string Endless = "price shapes.cs --payoff Announcing --method crude --threads 1";

    [LinuxFact]
    public void AnInterruptPrintsThePriceSoFar()
    {
        RunResult result = Interrupt($"{Endless} --samples 1e12 --json").Ended(130, "Interrupted");
        Assert.True(result.Json.GetProperty("interrupted").GetBoolean());
        (result with { ExitCode = 0 }).PricedNear(5);
    }

    [LinuxFact]
    public void AnInterruptedBookKeepsItsRowsAndTheOldOutput()
    {
        Write("book.csv", "ID,After\nfirst,0\nsecond,1\n" + string.Concat(Enumerable.Repeat("more,0\n", 20_000)));
        Write("prices.csv", "old");
        Interrupt($"{Endless} --samples 1e6 --book book.csv --out prices.csv").Ended(130, "prices.csv.partial");
        Assert.Equal("old", Read("prices.csv"));
        Assert.Matches("\nfirst,[45]\\.", Read("prices.csv.partial"));
    }

    [LinuxFact]
    public void AKilledRunLeavesNoFileBehind()
    {
        Write("book.csv", "ID,After\nfirst,1\n");
        string[] before = Directory.GetFileSystemEntries(Folder);
        Interrupt($"{Endless} --samples 1e12 --book book.csv --out prices.csv", "KILL").Ended(137);
        Assert.Equal(before, Directory.GetFileSystemEntries(Folder));
    }

    [LinuxFact]
    public void AClosedPipeEndsTheRunQuietly()
    {
        Write("book.csv", "Strike\n" + string.Concat(Enumerable.Repeat("100\n", 20_000)));
        string[] words = $"price {Asian} --book book.csv".Split(' ');
        const string FirstLineOnly = "set -o pipefail; \"$@\" | head -1";
        RunResult result = Finish(Start(["bash", "-c", FirstLineOnly, "bash", .. Tool, .. words]));
        Assert.Empty(result.Ended(141).Error);
    }

    [LinuxFact]
    public void ATerminalGetsProgressAndColourUnlessNoColorIsSet()
    {
        string OnATerminal(string words) =>
            Finish(Start("script", "-qec", $"{Tool[0]} '{Tool[1]}' {words}", "/dev/null")).Out;
        Variables["TERM"] = "xterm";
        Variables["NO_COLOR"] = "";
        Assert.Contains("\e[1;31merror:", OnATerminal("prise"));

        Variables["NO_COLOR"] = "1";
        string screen = OnATerminal($"greeks {Asian} --method crude --samples 1e7 --threads 1");
        Assert.Matches(@"[█░]+ +\d+% +[\d.]+ ± ", screen);
        Assert.DoesNotMatch("\e\\[[0-9;]*m", screen);
    }

    private RunResult Interrupt(string words, string signal = "INT")
    {
        // A test run in the background inherits a SIGINT that is ignored.
        Process process = Start(["env", "--default-signal=INT", .. Tool, .. words.Split(' ')]);
        Assert.Equal("under way", process.StandardError.ReadLine());
        Finish(Start("bash", "-c", $"kill -{signal} {process.Id}")).Succeeded();
        return Finish(process);
    }
}
