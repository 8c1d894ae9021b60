using System.Diagnostics;

namespace PayoffDsl.Cli.Tests.Clusters;

public sealed class ResumeTests : ClusterTest
{
    private const string Saved =
        "greeks --payoff European --book book.csv --market market --samples 256 --out out.json";

    private long RowsRun => new DirectoryInfo(Folder).GetFiles("ran-*").Sum(mark => mark.Length);

    [LinuxFact]
    public void AnInterruptedRunGoesOnFromItsFinishedRows()
    {
        string expected = Expected(20, 400);
        long before = RowsRun;
        Process client = StartClient($"{Moody} --out out.csv --threads 1");
        Until(() => RowsRun > before + 2);
        Finish(Start("kill", "-TERM", $"{client.Id}"));
        Finish(client).Ended(130, "--resume");
        int kept = File.ReadAllLines(PathOf("out.csv.resume")).Length - 1;
        File.AppendAllText(PathOf("out.csv.resume"), """{"Row":19,"Res""");

        before = RowsRun;
        Run($"{Moody} --out out.csv --resume --threads 8").Ended(0, $"Going on from {kept} finished rows");
        Assert.Equal((expected, 20 - kept), (Read("out.csv"), RowsRun - before));
        Assert.Equal(["out.csv"], new DirectoryInfo(Folder).GetFiles("out.*").Select(file => file.Name));
        Run($"{Moody} --out out.csv --resume").Ended(2, "no unfinished run");
    }

    [Fact]
    public void TheFirstVersionOfTheFileOpensUnlessAnInputHasChanged()
    {
        Directory.CreateDirectory(PathOf("market"));
        string[] files = ["book.csv", "market/Market.csv", "market/Assets.csv", "market/Rates.csv", "out.json.resume"];
        string folder = Path.Combine(Root, "tests/PayoffDsl.Cli.Tests/Fixtures/unfinished-1");
        void Restore() => Array.ForEach(files, file => File.Copy(Path.Combine(folder, file), PathOf(file), true));
        RunResult With(string file, string old, string replacement, string flags = "")
        {
            Restore();
            Write(file, Read(file).Replace(old, replacement, StringComparison.Ordinal));
            return Run($"{Saved} --resume{flags}");
        }

        With("book.csv", "110", "111").Ended(2, "the book has changed");
        With("market/Assets.csv", "100", "101").Ended(2, "the market has changed");
        With("book.csv", "110", "110", " --seed 1").Ended(2, "the options have changed");
        With("out.json.resume", "\"Version\":1", "\"Version\":2").Ended(2, "a newer payoff");

        Run(Saved).Ended(0, "This starts again");

        // A result that no run would give shows that the row was read, and not priced again.
        With("out.json.resume", "\"Samples\":256", "\"Samples\":255").Ended(0, "1 finished row");
        Assert.Equal(
            [255, 256],
            new RunResult(0, Read("out.json"), "").Json.EnumerateArray().Take(2)
                .Select(row => row.GetProperty("samples").GetInt32()));
    }
}
