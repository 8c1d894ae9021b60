using System.Reflection;

namespace PayoffDsl.Generator.Tests;

internal static class Repository
{
    public static string Root { get; } = typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value;

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));

    /// <summary>Returns a sample's source, in another namespace than that of the compiled samples.</summary>
    public static string Sample(string name) =>
        Read($"samples/Suite/{name}.cs").Replace("PayoffDsl.Samples", "PayoffDsl.Desk");
}
