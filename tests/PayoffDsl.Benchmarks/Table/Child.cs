using System.Diagnostics;
using System.Globalization;

namespace PayoffDsl.Benchmarks;

/// <summary>Runs another process for what it prints.</summary>
internal static class Child
{
    public static string RunSelf(string[] arguments) =>
        Run("dotnet", [typeof(Child).Assembly.Location, .. arguments]);

    public static string Run(string program, string[] arguments) =>
        TryRun(program, arguments, out string output)
            ? output
            : throw new InvalidOperationException($"{program} failed: {output}");

    public static double[] Numbers(string output) =>
        [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    public static bool TryRun(string program, string[] arguments, out string output)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        output = process.StandardOutput.ReadToEnd().Trim();
        process.WaitForExit();
        output += process.ExitCode == 0 ? "" : errors.Result;
        return process.ExitCode == 0;
    }
}
