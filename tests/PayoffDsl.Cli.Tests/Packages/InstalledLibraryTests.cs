using System.Globalization;

namespace PayoffDsl.Cli.Tests.Packages;

[Collection(nameof(PackageFeed))]
public sealed class InstalledLibraryTests(PackageFeed feed) : ToolTest
{
    [LongFact]
    public void AnEmptyProjectThatInstallsThePackagePricesAPayoff()
    {
        // A build node that stayed alive would hold the output pipe open.
        Variables["MSBUILDDISABLENODEREUSE"] = "1";

        // Its own package folder keeps this version out of the user's, which serves as the feed for the dependencies.
        string dependencies = Dotnet("nuget", "locals", "global-packages", "--list").Split(": ", 2)[1].Trim();
        Directory.CreateDirectory(PathOf("app"));
        Write("app/App.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>{feed.Source};{dependencies}</RestoreSources>
                <RestorePackagesPath>{PathOf("packages")}</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="PayoffDsl" Version="{PackageFeed.Version}" /></ItemGroup>
            </Project>
            """);
        Write("app/Program.cs", """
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
        double price = double.Parse(Dotnet("run", "--project", "app"), CultureInfo.InvariantCulture);
        Assert.Equal(1 / Math.Sqrt(2 * Math.PI), price, 1e-3);
    }

    private string Dotnet(params string[] arguments) => Finish(Start(["dotnet", .. arguments])).Succeeded().Out;
}
