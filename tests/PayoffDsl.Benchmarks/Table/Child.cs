using System.Diagnostics;
using System.Globalization;

namespace PayoffDsl.Benchmarks;

/// <summary>Runs another process for what it prints.</summary>
internal static class Child
{
    public static string RunSelf(string[] arguments, bool withoutAvx512 = false) =>
        Run("dotnet", [typeof(Child).Assembly.Location, .. arguments], withoutAvx512);

    public static string Run(string program, string[] arguments, bool withoutAvx512 = false) =>
        TryRun(program, arguments, out string output, withoutAvx512)
            ? output
            : throw new InvalidOperationException($"{program} failed: {output}");

    public static double[] Numbers(string output) =>
        [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    public static bool TryRun(string program, string[] arguments, out string output, bool withoutAvx512 = false)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (withoutAvx512)
        {
            start.Environment["DOTNET_EnableAVX512"] = "0";
        }

        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        output = process.StandardOutput.ReadToEnd().Trim();
        process.WaitForExit();
        output += process.ExitCode == 0 ? "" : errors.Result;
        return process.ExitCode == 0;
    }
}
