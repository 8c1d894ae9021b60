using System.Diagnostics;
using PayoffDsl.Cli;

namespace PayoffDsl.Studies;

/// <summary>
/// A worker's memory as it is sent one payoff file after another. The client runs here, with a warm compiler.
/// </summary>
internal static class ClusterStudy
{
    private const string Port = "21311";

    /// <summary>It takes the number of files.</summary>
    public static void Run(StudyArguments arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoff-study-");
        string PathOf(string name) => Path.Combine(folder.FullName, name);
        Environment.SetEnvironmentVariable(CacheEntry.FolderVariable, folder.FullName);
        Tool("keygen", PathOf("key.pfx"));
        string[] words = [typeof(CommandLine).Assembly.Location, "worker", "--key", PathOf("key.pfx"), "--port", Port];
        using Process worker = Process.Start(
            new ProcessStartInfo("dotnet", words) { RedirectStandardOutput = true, RedirectStandardError = true });
        try
        {
            worker.BeginErrorReadLine();
            worker.StandardOutput.ReadLine();
            File.WriteAllText(PathOf("book.csv"), "Strike\n1\n");
            MarkdownTable.Header("Files", "The worker's memory");
            for (int file = 1, files = arguments.Number ?? 200; file <= files; file++)
            {
                File.WriteAllText(PathOf("own.cs"), $$"""
                    [PayoffDsl.Payoff]
                    public partial record Own{{file}}(double Strike, int Dimension = 1)
                    {
                        public double Evaluate(System.ReadOnlySpan<double> z) => {{file}} * z[0] * z[0] - Strike;
                    }
                    """);
                Tool(
                    "price", PathOf("own.cs"), "--book", PathOf("book.csv"), "--out", PathOf("out.csv"),
                    "--samples", "256", "--cluster", $"127.0.0.1:{Port}", "--key", PathOf("key.pfx"));
                if (file % Math.Max(1, files / 5) == 0)
                {
                    worker.Refresh();
                    MarkdownTable.Row($"{file}", $"{worker.WorkingSet64 >> 20} MiB");
                }
            }
        }
        finally
        {
            worker.Kill(entireProcessTree: true);
            folder.Delete(recursive: true);
        }
    }

    private static void Tool(params string[] words)
    {
        (TextWriter output, TextWriter errors, StringWriter said) = (Console.Out, Console.Error, new());
        Console.SetError(said);
        ExitCode code = CommandLine.Run(words, CancellationToken.None);
        Console.SetOut(output);
        Console.SetError(errors);
        _ = code == ExitCode.Success ? code : throw new InvalidOperationException($"{said}");
    }
}
