using System.Reflection;

namespace PayoffDsl.Generator.Tests;

internal static class Repository
{
    public static string Root { get; } = typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value;

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));
}
