using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;

namespace PayoffDsl.Generator.Tests;

public sealed class PackageTests : IDisposable
{
    private const string Version = "9.9.9-test";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-package-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task AnEmptyProjectThatInstallsThePackagePricesAPayoff()
    {
        string feed = folder.CreateSubdirectory("feed").FullName, app = folder.CreateSubdirectory("app").FullName;
        await Dotnet(
            Repository.Root, "pack", "src/PayoffDsl", "-c", "Release", $"-p:Version={Version}",
            "-p:RunAnalyzers=false", "-o", feed, "--artifacts-path", Path.Combine(folder.FullName, "build"));
        using (ZipArchive package = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(feed))))
        {
            Assert.Superset(
                new HashSet<string>
                {
                    "lib/net10.0/PayoffDsl.dll",
                    "lib/net10.0/PayoffDsl.xml",
                    "analyzers/dotnet/cs/PayoffDsl.Generator.dll",
                    "analyzers/dotnet/cs/PayoffDsl.CodeFixes.dll",
                    "README.md",
                },
                package.Entries.Select(entry => entry.FullName).ToHashSet());
        }

        // Its own package folder keeps this version out of the user's, which serves as the feed for the dependencies.
        string dependencies =
            (await Dotnet(app, "nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1].Trim();
        File.WriteAllText(Path.Combine(app, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>{feed};{dependencies}</RestoreSources>
                <RestorePackagesPath>{Path.Combine(folder.FullName, "packages")}</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="PayoffDsl" Version="{Version}" /></ItemGroup>
            </Project>
            """);
        File.WriteAllText(Path.Combine(app, "Program.cs"), """
            using PayoffDsl;

            Estimate estimate = MonteCarlo.Price(new Call(0), new PricingOptions { Samples = 100_000 });
            Console.Write(estimate.Price.ToString(System.Globalization.CultureInfo.InvariantCulture));

            [Payoff]
            readonly partial record struct Call(double Strike)
            {
                public int Dimension => 1;
                public double Evaluate(ReadOnlySpan<double> z) => Math.Max(0, z[0] - Strike);
            }
            """);
        double price = double.Parse(await Dotnet(app, "run"), CultureInfo.InvariantCulture);
        Assert.Equal(1 / Math.Sqrt(2 * Math.PI), price, 1e-3);
    }

    private static async Task<string> Dotnet(string directory, params string[] arguments)
    {
        var start =
            new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = directory, RedirectStandardOutput = true };

        // A build node that stayed alive would hold the output pipe open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using Process process = Process.Start(start);
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }
}
