using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace PayoffDsl.Cli.Tests.Packages;

[Collection(nameof(PackageFeed))]
public sealed class PackageContentTests(PackageFeed feed) : ToolTest
{
    // The portable PDB format's name for the record that holds a document's text.
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");

    private static readonly string Precompiled = $"runtimes/{RuntimeInformation.RuntimeIdentifier}/lib/net10.0/";

    public static TheoryData<string> Both => [PackageFeed.Library, PackageFeed.Cli];

    [Fact]
    public void TheLibrarysPackageHoldsItsGeneratorAndItsDocumentation() => Assert.Superset(
        new HashSet<string>
        {
            "lib/net10.0/PayoffDsl.dll",
            "lib/net10.0/PayoffDsl.xml",
            $"{Precompiled}PayoffDsl.dll",
            "analyzers/dotnet/cs/PayoffDsl.Generator.dll",
            "analyzers/dotnet/cs/PayoffDsl.CodeFixes.dll",
            "buildTransitive/PayoffDsl.props",
            "docs/diagnostics.md",
            "README.md",
        },
        feed.Files(PackageFeed.Library).Keys.ToHashSet());

    [Theory]
    [MemberData(nameof(Both))]
    public void OnlyAPlatformsOwnFolderHoldsItsNativeCode(string package) => Assert.All(
        feed.Files(package).Where(file => IsOurs(file.Key)),
        file =>
        {
            using var image = new PEReader(new MemoryStream(file.Value));
            bool isNative = image.PEHeaders.CorHeader.ManagedNativeHeaderDirectory.Size > 0;
            Assert.Equal(file.Key.Contains(Precompiled, StringComparison.Ordinal), isNative);
        });

    [Fact]
    public void TheToolsHostIsToldOfEachPrecompiledAssembly()
    {
        const string Folder = "tools/net10.0/any/";
        Dictionary<string, byte[]> files = feed.Files(PackageFeed.Cli);
        JsonNode libraries = JsonNode.Parse(files[Folder + "payoff.deps.json"])["targets"].AsObject().Single().Value;
        IEnumerable<string> listed = libraries.AsObject()
            .SelectMany(library => library.Value["runtimeTargets"]?.AsObject() ?? []).Select(file => Folder + file.Key);

        Assert.Equal(files.Keys.Where(path => path.Contains("/runtimes/")).Order(), listed.Order());
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void TheReadmeNeedsNothingFromTheRepository(string package)
    {
        Dictionary<string, byte[]> files = feed.Files(package);
        Assert.Contains("<readme>README.md</readme>", Encoding.UTF8.GetString(files[package + ".nuspec"]));
        Assert.Equal(File.ReadAllBytes(Path.Combine(Root, "src", package, "README.md")), files["README.md"]);
        Assert.DoesNotMatch(
            @"(\]\(|\]: +|(src|href)="")(?!https://|#)\S", Encoding.UTF8.GetString(files["README.md"]));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void OurAssembliesHoldTheirSymbolsAndSources(string package)
    {
        byte[][] assemblies = [.. feed.Files(package).Where(file => IsOurs(file.Key)).Select(file => file.Value)];
        Assert.Equal(package == PackageFeed.Cli ? 6 : 4, assemblies.Length);
        foreach (byte[] assembly in assemblies)
        {
            using var image = new PEReader(new MemoryStream(assembly));
            using MetadataReaderProvider provider = image.ReadEmbeddedPortablePdbDebugDirectoryData(Assert.Single(
                image.ReadDebugDirectory(), entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb));
            MetadataReader symbols = provider.GetMetadataReader();
            Assert.NotEmpty(symbols.Documents);
            Assert.All(symbols.Documents, document =>
            {
                Assert.StartsWith("/_/", symbols.GetString(symbols.GetDocument(document).Name));
                Assert.Contains(EmbeddedSource, symbols.GetCustomDebugInformation(document)
                    .Select(record => symbols.GetGuid(symbols.GetCustomDebugInformation(record).Kind)));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void NoFileNamesTheFolderItWasBuiltIn(string package)
    {
        // A root as short as /src is also part of the mapped paths, so look for the folders under it.
        string[] folders = [Path.Combine(Root, "src", "PayoffDsl"), Path.Combine(Root, "generators", "PayoffDsl")];
        byte[][] spellings = [.. folders.Select(Encoding.UTF8.GetBytes), .. folders.Select(Encoding.Unicode.GetBytes)];
        Assert.DoesNotContain(
            feed.Files(package), file => spellings.Any(folder => file.Value.AsSpan().IndexOf(folder) >= 0));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void OurOwnTermsAreInside(string package)
    {
        Dictionary<string, byte[]> files = feed.Files(package);
        Assert.All(
            ["LICENSE", "NOTICE"], name => Assert.Equal(File.ReadAllBytes(Path.Combine(Root, name)), files[name]));
    }

    [Fact]
    public void EveryAssemblyThatTheToolBundlesHasItsLicenceInFull()
    {
        Dictionary<string, byte[]> files = feed.Files(PackageFeed.Cli);
        IEnumerable<string> bundled = files.Keys
            .Where(path => path.EndsWith(".dll", StringComparison.Ordinal) && !IsOurs(path))
            .Select(Path.GetFileName).Distinct();

        // Each notice follows a rule, and its first line lists its assemblies.
        string[] notices = Encoding.UTF8.GetString(files["THIRD-PARTY-NOTICES"]).Split(new string('=', 79) + '\n')[1..];
        Assert.Equal(bundled.Order(), notices.SelectMany(notice => notice.Split('\n')[0].Split(", ")).Order());
        Assert.All(notices, notice =>
        {
            Assert.Matches("Copyright|©", notice.Split('\n')[1]);
            Assert.Matches(
                "(?s)Permission is hereby.*DEALINGS IN THE\\sSOFTWARE|Apache License.*END OF TERMS"
                + "|Redistribution and use.*SUCH DAMAGE",
                notice);
        });
    }

    private static bool IsOurs(string path) => path.EndsWith(".dll", StringComparison.Ordinal)
        && Path.GetFileName(path).StartsWith("payoff", StringComparison.OrdinalIgnoreCase);
}
