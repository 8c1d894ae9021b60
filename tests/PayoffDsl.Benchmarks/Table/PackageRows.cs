namespace PayoffDsl.Benchmarks;

/// <summary>What a program that installs the package sees: its first call, and its Debug build.</summary>
internal sealed class PackageRows(string folder)
{
    private const string LastRelease = "f30380c";
    private const int Rounds = 10;

    public static IEnumerable<Row> Measure()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("payoffdsl-package-");
        try
        {
            return new PackageRows(folder.FullName).Compare();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Dotnet(params string[] arguments) =>
        Child.Run("dotnet", [.. arguments, "-p:RunAnalyzers=false", "--disable-build-servers"]);

    /// <summary>Runs some commands in turn, and returns the best time that each printed.</summary>
    private static double[] Best(int rounds, params string[][] commands)
    {
        double Time(string[] command)
        {
            double[] found = Child.Numbers(Child.Run("dotnet", command));
            Race.Agree(string.Join(' ', command), found[1], QuantLibAsian.TruePrice, 5 * found[2]);
            return found[0];
        }

        double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(commands, Time))];
        return [.. commands.Select((_, i) => times.Min(round => round[i]))];
    }

    private Row[] Compare()
    {
        const string First = "First call in a process", Auto = $"{First}: `Method.Auto` to 1e-4, asian";
        string project = Install(SpeedPage.RepositoryRoot, "today");
        string optimised = Build(project, "Release"), debug = Build(project, "Debug");
        string root = CheckOut(LastRelease);
        string[][] released = root is null ? [] : [[Build(Install(root, "old"), "Release"), "auto"]];
        double[] first = Best(Rounds, [[optimised, "auto"], [optimised, "crude"], .. released]);
        double[] warm = Best(3, [debug, "crude", "warm"], [optimised, "crude", "warm"]);
        string verdict = first is [var ours, _, var old]
            ? $"{Row.Figure(ours / old)} of {LastRelease}, {Row.Verdict(0.5, ours <= 0.5 * old, "at most")}"
            : "";
        return
        [
            QuantLibAsian.Expert(1e-4) is var (time, _)
                ? Row.Share(Auto, first[0], "QuantLib with an expert's settings", time) with { Target = verdict }
                : new Row(Auto, Row.Time(first[0]), Target: verdict),
            new Row($"{First}: 1 million crude paths, asian", Row.Time(first[1])),
            Row.Share("1 million crude paths, asian, in a Debug build", warm[0], "A Release build", warm[1]),
        ];
    }

    /// <summary>Returns a folder with a commit's files, or null if this copy has no history.</summary>
    private string CheckOut(string commit)
    {
        string root = Path.Combine(folder, commit);
        return Child.TryRun("git", ["clone", "--no-checkout", SpeedPage.RepositoryRoot, root], out _)
            && Child.TryRun("git", ["-C", root, "checkout", commit], out _)
            ? root
            : null;
    }

    /// <summary>Packs the library under a root, and returns a project that uses the package.</summary>
    private string Install(string root, string name)
    {
        string feed = Path.Combine(folder, "feed"), version = $"1.0.0-{name}", ours = SpeedPage.RepositoryRoot;
        string library = Path.Combine(root, "src/PayoffDsl");
        Dotnet("pack", library, "-c", "Release", "-o", feed, $"-p:PackageVersion={version}");
        string project = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, name)).FullName, "App.csproj");
        File.WriteAllText(project, $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{Path.Combine(folder, "packages")}</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="PayoffDsl" Version="{version}" />
                <Compile Include="{ours}tests/PayoffDsl.Benchmarks/UserProgram/Program.cs" />
                <Compile Include="{ours}samples/Suite/AsianCall.cs" />
              </ItemGroup>
            </Project>
            """);
        return project;
    }

    private static string Build(string project, string configuration)
    {
        Dotnet("build", project, "-c", configuration);
        return Path.Combine(Path.GetDirectoryName(project), "bin", configuration, "net10.0", "App.dll");
    }
}
