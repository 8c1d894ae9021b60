using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>Programs for each idiom, and for the ways in which lowering it could change its meaning.</summary>
internal static partial class IdiomCorpus
{
    public static IReadOnlyList<PayoffProgram> Programs => [.. Queries, .. Objects, .. Collections];
}
