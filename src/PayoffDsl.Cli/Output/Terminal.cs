using System.Text;
using Microsoft.Win32.SafeHandles;

namespace PayoffDsl.Cli;

/// <summary>Standard output, for results, and standard error, for everything else.</summary>
internal static class Terminal
{
    private const int BrokenPipeError = 32;

    private static readonly Lock Gate = new();
    private static int statusLength;

    static Terminal()
    {
        Console.OutputEncoding = Utf8;

        // Whatever a user's file prints must not land in the JSON.
        Console.SetOut(Console.Error);
    }

    public static UTF8Encoding Utf8 { get; } = new(encoderShouldEmitUTF8Identifier: false);

    public static Stream OutStream { get; private set; } = OpenOutput();

    public static TextWriter Out { get; private set; } = new StreamWriter(OutStream, Utf8);

    public static bool ShowsStatus => !Console.IsErrorRedirected && !IsDumb;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    /// <summary>Sends the results elsewhere, for a caller in the same process.</summary>
    public static void SendTo(Stream stream) => (OutStream, Out) = (stream, new StreamWriter(stream, Utf8));

    public static bool IsBrokenPipe(IOException error) => error.HResult == BrokenPipeError;

    public static string Bold(string text) => Paint(text, "1", Console.IsOutputRedirected);

    /// <summary>Keeps a user's text from moving the cursor or breaking a table.</summary>
    public static string OneLine(string text) =>
        text.Any(IsCode) ? string.Concat(text.Select(letter => IsCode(letter) ? ' ' : letter)) : text;

    /// <summary>The same, for text that may have several lines.</summary>
    public static string Lines(string text) =>
        text.Any(IsCode) ? string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(OneLine)) : text;

    public static void Error(string message) => Write(Label("error:", "1;31"), message);

    public static void Warn(string message) => Write(Label("warning:", "1;33"), message);

    public static void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(message);
        }
    }

    public static void Note(string message) => Write("", message);

    /// <summary>Prints a line of results at once, clear of the status line.</summary>
    public static void Print(string line = "")
    {
        lock (Gate)
        {
            if (!Console.IsOutputRedirected)
            {
                Status("");
            }

            Out.WriteLine(line);
            Out.Flush();
        }
    }

    /// <summary>Replaces the line at the foot of the terminal. An empty one clears it.</summary>
    public static void Status(string line)
    {
        lock (Gate)
        {
            if (line.Length > 0 && Console.WindowWidth is > 1 and var width && line.Length >= width)
            {
                line = line[..(width - 1)];
            }

            if (line.Length + statusLength > 0)
            {
                Console.Error.Write($"\r{line.PadRight(statusLength)}\r");
                statusLength = line.Length;
            }
        }
    }

    // With the marks that reverse the direction of what follows.
    private static bool IsCode(char letter) =>
        char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static void Write(string label, string message)
    {
        lock (Gate)
        {
            Status("");
            Console.Error.WriteLine(label + string.Join(Environment.NewLine, message.Split('\n').Select(OneLine)));
        }
    }

    private static string Label(string text, string code) => Paint(text, code, Console.IsErrorRedirected) + " ";

    private static string Paint(string text, string code, bool isRedirected) =>
        isRedirected || IsDumb || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            ? text
            : $"\e[{code}m{text}\e[0m";

    private static Stream OpenOutput()
    {
        // The console's own stream hides a closed pipe, and `payoff ... | head` would price a whole book for nobody.
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected
            && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
                is { CanSeek: false } pipe)
        {
            return pipe;
        }

        return Console.OpenStandardOutput();
    }
}
