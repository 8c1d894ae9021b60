using System.Globalization;

namespace PayoffDsl.Generator.Diagnostics;

/// <summary>An error at a numbered place in the user's source.</summary>
internal sealed record Problem(DiagnosticDescriptor Rule, int Site, string First = "", string Second = "")
{
    public string Message => string.Format(
        CultureInfo.InvariantCulture, Rule.MessageFormat.ToString(CultureInfo.InvariantCulture), First, Second);

    /// <summary>Reports, on the type's name, an exception that ended its compilation.</summary>
    public static Problem For(Exception exception, string typeName) => exception switch
    {
        LimitException => new(Rules.TooLarge, SiteTable.TypeName, typeName, exception.Message),
        InsufficientExecutionStackException =>
            new(Rules.TooLarge, SiteTable.TypeName, typeName, "it nests too deeply for the compiler's stack"),
        _ => new(Rules.Fault, SiteTable.TypeName, typeName, Summary(exception)),
    };

    private static string Summary(Exception exception) =>
        $"{exception.GetType().Name}: {exception.Message} {exception.StackTrace?.Split('\n')[0].Trim()}";
}

/// <summary>Ends the compilation of a type that is past one of the <see cref="PayoffSizeLimits"/>.</summary>
internal sealed class LimitException(string message) : Exception(message);
