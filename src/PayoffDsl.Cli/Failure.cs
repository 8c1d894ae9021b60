using System.Reflection;

namespace PayoffDsl.Cli;

/// <summary>Turns exceptions into sentences.</summary>
internal static class Failure
{
    public static string Describe(Exception error) => error switch
    {
        TargetInvocationException or TypeInitializationException or AggregateException
            when error.InnerException is { } inner => Describe(inner),
        InputException => error.Message,
        ArgumentException or IOException or InvalidDataException or NotSupportedException or NonFinitePayoffException
            or UnauthorizedAccessException => error.Message.ReplaceLineEndings(" "),
        _ => $"{error.Message.ReplaceLineEndings(" ")} ({error.GetType().Name})",
    };

    public static bool IsAboutAFile(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException;

    /// <summary>Quotes a user's text in a message, on one line and cut short.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        return $"'{Terminal.OneLine(text.Length > Longest ? text[..Longest] + "..." : text)}'";
    }
}
