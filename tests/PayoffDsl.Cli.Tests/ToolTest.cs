using System.Diagnostics;
using System.Text;

// One at a time, so that each file is compiled once into the shared cache.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace PayoffDsl.Cli.Tests;

/// <summary>Runs the real process in a new folder, which holds the sample desk and the fixtures.</summary>
public abstract class ToolTest : IDisposable
{
    // The Black-Scholes call with spot and strike 100, rate 5%, volatility 20% and one year, by its closed form.
    protected const double CallPrice = 10.450583572185565;
    protected const string Asian = "desk.cs --payoff Asian";
    protected const string Call = Asian + " --set Fixings=1 --set Rate=5% --set Volatility=0.2";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    protected ToolTest()
    {
        string[] files =
            ["samples/Desk/desk.cs", "samples/Desk/trades.csv", "tests/PayoffDsl.Cli.Tests/Fixtures/shapes.cs"];
        Array.ForEach(files, file => File.Copy(Path.Combine(Root, file), PathOf(Path.GetFileName(file))));
    }

    protected static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("payoff-test-").FullName;

    protected string[] Tool { get; set; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "payoff.dll")];

    protected Dictionary<string, string> Variables { get; } = new()
    {
        ["PAYOFF_CACHE"] = Path.Combine(AppContext.BaseDirectory, "cache"),
    };

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static RunResult Finish(Process process, string input = "")
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The process did not end.");
            }

            return new RunResult(process.ExitCode, output.Result, error.Result);
        }
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    /// <param name="words">Arguments, between spaces.</param>
    /// <param name="more">Arguments that hold spaces.</param>
    protected virtual RunResult Run(string words, params string[] more) =>
        Finish(Start([.. Tool, .. words.Split(' '), .. more]));

    protected Process Start(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach ((string name, string value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "PayoffDsl.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
