using System.Text.Json;

namespace PayoffDsl.Cli.Tests;

public sealed record RunResult(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public double Price => Succeeded().Json.GetProperty("price").GetDouble();

    public RunResult Succeeded() => Ended(0);

    /// <summary>Checks the exit code, that there is no stack trace, and that standard error says each thing.</summary>
    public RunResult Ended(int exitCode, params string[] said)
    {
        Assert.True(ExitCode == exitCode, $"The exit code was {ExitCode}.\n{Out}\n{Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(
            said, text => Assert.True(Error.Contains(text, StringComparison.Ordinal), $"No \"{text}\" in:\n{Error}"));
        return this;
    }

    public void PricedNear(double expected)
    {
        double price = Price, error = Json.GetProperty("standardError").GetDouble();
        Assert.InRange(price, expected - (5 * error), expected + (5 * error));
    }
}
