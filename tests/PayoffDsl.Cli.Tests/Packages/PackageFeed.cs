using System.IO.Compression;
using System.Reflection;
using System.Text.Json;

namespace PayoffDsl.Cli.Tests.Packages;

/// <summary>Packs both packages once, from the build that is under test.</summary>
public sealed class PackageFeed : ToolTest
{
    public const string Library = "PayoffDsl", Cli = "PayoffDsl.Cli", Version = "9.9.9-test";

    public PackageFeed()
    {
        string configuration =
            typeof(PackageFeed).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string[] projects = [$"src/{Library}/{Library}.csproj", $"src/{Cli}/{Cli}.csproj"];
        var solution = new { path = Path.Combine(Root, "PayoffDsl.sln"), projects };
        Write("packages.slnf", JsonSerializer.Serialize(new { solution }));
        Finish(Start(
            "dotnet", "pack", "packages.slnf", "--no-build", "--disable-build-servers", "-m:1",
            "-c", configuration, "-o", Source, $"-p:PackageVersion={Version}")).Succeeded();
    }

    public string Source => PathOf("feed");

    /// <summary>Returns the bytes of each file in a package, by its path there.</summary>
    public Dictionary<string, byte[]> Files(string package)
    {
        using ZipArchive archive = ZipFile.OpenRead(Path.Combine(Source, $"{package}.{Version}.nupkg"));
        return archive.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            using Stream stream = entry.Open();
            byte[] bytes = new byte[entry.Length];
            stream.ReadExactly(bytes);
            return bytes;
        });
    }

    [CollectionDefinition(nameof(PackageFeed))]
    public sealed class Users : ICollectionFixture<PackageFeed>;
}
