using System.ComponentModel;
using System.Diagnostics;

namespace PayoffDsl.Cli;

/// <summary>
/// A process that prices one job's rows for a worker, one at a time. Only a process can be stopped in an endless loop,
/// takes a stack overflow with it, and gives back all of a user's code when it ends.
/// </summary>
internal sealed class RowProcess : IDisposable
{
    private readonly Process process;
    private readonly string mark = $"{Guid.NewGuid():N}";
    private bool hasJob;

    public RowProcess(string job)
    {
        // The assembly that is running may be the precompiled one, which has no settings beside it to start from.
        string host = Environment.ProcessPath!, tool = Path.Combine(AppContext.BaseDirectory, "payoff.dll");
        string[] words = [RowServer.Command, mark];
        words = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [tool, .. words] : words;
        (Job, process) = (job, Process.Start(new ProcessStartInfo(host, words)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardInputEncoding = Terminal.Utf8,
            StandardOutputEncoding = Terminal.Utf8,
        })!);
        try
        {
            // A worker that is slow to answer the others' probes is taken for dead.
            process.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            // It is lower than that already, or has ended, which its first row will show.
        }
    }

    public string Job { get; }

    /// <summary>Returns null if the process ends before it answers.</summary>
    /// <exception cref="TimeoutException">The row took longer than the limit.</exception>
    public async Task<string?> Run(string row, TimeSpan limit, CancellationToken cancellation)
    {
        try
        {
            // Its start is not the row's fault.
            hasJob = hasJob || await Ask(Job).WaitAsync(limit + TimeSpan.FromMinutes(1), cancellation) is not null;
            return hasJob ? await Ask(row).WaitAsync(limit, cancellation) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private async Task<string?> Ask(string line)
    {
        await process.StandardInput.WriteLineAsync(line);
        while (await process.StandardOutput.ReadLineAsync() is { } printed)
        {
            if (printed.StartsWith(mark, StringComparison.Ordinal))
            {
                return printed[mark.Length..];
            }

            if (printed.Length > 0)
            {
                Terminal.Note(printed);
            }
        }

        return null;
    }
}
