using System.Text;

namespace PayoffDsl.Cli.Tests;

/// <summary>Runs commands in this process, which saves starting and warming another for each.</summary>
public abstract class InProcessTest : ToolTest
{
    protected override RunResult Run(string words, params string[] more)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        (string folder, TextWriter console) = (Environment.CurrentDirectory, Console.Error);
        Environment.SetEnvironmentVariable("PAYOFF_CACHE", Variables["PAYOFF_CACHE"]);
        Terminal.SendTo(output);
        Console.SetError(errors);
        Environment.CurrentDirectory = Folder;
        try
        {
            ExitCode code = CommandLine.Run([.. words.Split(' '), .. more], CancellationToken.None);
            return new RunResult((int)code, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
        }
        finally
        {
            Environment.CurrentDirectory = folder;
            Console.SetError(console);
        }
    }
}
