namespace PayoffDsl.Cli;

/// <summary>A fault in what the user gave. The message names the cause and the way out.</summary>
/// <param name="message">What to print.</param>
/// <param name="parameter">The parameter whose value is at fault, if there is one.</param>
internal sealed class InputException(string message, string? parameter = null) : Exception(message)
{
    public string? Parameter { get; } = parameter;
}
