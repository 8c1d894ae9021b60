using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PayoffDsl.Cli.Tests.Clusters;

/// <summary>Starts real workers on loopback, each in a folder of its own with none of the client's files.</summary>
public abstract class ClusterTest : InProcessTest, IDisposable
{
    protected const string Moody = "price moody.cs --book book.csv --samples 256";

    private static int nextPort = 20_000 + (Environment.ProcessId % 100 * 100);

    private readonly List<Process> processes = [];

    protected ClusterTest()
    {
        File.Copy(Path.Combine(Root, "tests/PayoffDsl.Cli.Tests/Fixtures/moody.cs"), PathOf("moody.cs"));
        Run("keygen key.pfx").Succeeded();
    }

    void IDisposable.Dispose()
    {
        processes.ForEach(Kill);
        Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Kill(Process process)
    {
        process.Kill();
        process.WaitForExit(TimeSpan.FromSeconds(5));
    }

    protected static void Until(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "It never came to pass.");
        }
    }

    protected static int FreePorts()
    {
        for (; ; nextPort += 2)
        {
            try
            {
                using TcpListener first =
                    new(IPAddress.Loopback, nextPort), second = new(IPAddress.Loopback, nextPort + 1);
                Array.ForEach([first, second], listener => listener.Start());
                return (nextPort += 2) - 2;
            }
            catch (SocketException)
            {
                // Something else has one of them.
            }
        }
    }

    protected void WriteBook(int rows, int milliseconds = 0) => Write(
        "book.csv",
        "Id,Strike,Milliseconds,Quantity\n"
            + string.Concat(Enumerable.Range(0, rows).Select(i => $"T{i},{i % 17}e-1,{milliseconds},{(i % 5) - 2}\n")));

    protected StartedWorker StartWorker(params string[] flags)
    {
        int port = FreePorts();
        string folder = Directory.CreateDirectory(PathOf($"worker-{port}")).FullName;
        string[] words =
            [.. Tool[1..], "worker", "--key", PathOf("key.pfx"), "--port", $"{port}", "--threads", "1", .. flags];
        Process process = Own(Process.Start(new ProcessStartInfo(Tool[0], words)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        }));
        var worker = new StartedWorker(process, port, folder);
        string first = process.StandardOutput.ReadLine();
        Assert.True(first?.StartsWith($"Listening on {worker.Address}", StringComparison.Ordinal), worker.Said);
        return worker;
    }

    protected Process Own(Process process)
    {
        processes.Add(process);
        return process;
    }

    /// <summary>Starts a client as a process, so that the test can act while it runs.</summary>
    protected Process StartClient(string words) => Start([.. Tool, .. words.Split(' ')]);

    /// <summary>Returns what a local run writes for the book, had its rows not slept.</summary>
    protected string Expected(int rows, int milliseconds)
    {
        WriteBook(rows);
        Run($"{Moody} --out local.csv").Succeeded();
        WriteBook(rows, milliseconds);
        return Read("local.csv");
    }
}
