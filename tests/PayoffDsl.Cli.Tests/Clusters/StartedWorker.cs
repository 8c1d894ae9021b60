using System.Collections.Concurrent;
using System.Diagnostics;

namespace PayoffDsl.Cli.Tests.Clusters;

public sealed class StartedWorker
{
    private readonly ConcurrentQueue<string> lines = new();
    private readonly string folder;

    public StartedWorker(Process process, int port, string folder)
    {
        (Process, Port, this.folder) = (process, port, folder);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public int Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    public string Flags => $"--cluster {Address} --key key.pfx";

    public string Said => string.Join('\n', lines);

    /// <summary>The rows of moody.cs that it has begun.</summary>
    public long Rows => Marks.Sum(mark => mark.Length);

    /// <summary>The processes that have run them.</summary>
    public IEnumerable<int> Runners => Marks.Select(mark => int.Parse(mark.Name["ran-".Length..], provider: null));

    private FileInfo[] Marks => new DirectoryInfo(folder).GetFiles("ran-*");

    /// <summary>Makes its rows sleep no more.</summary>
    public void Hurry() => File.WriteAllText(Path.Combine(folder, "hurry"), "");
}
