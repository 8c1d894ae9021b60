using Xunit.Abstractions;

[assembly: TestCollectionOrderer("PayoffDsl.Generator.Tests.LongestFirst", "PayoffDsl.Generator.Tests")]

namespace PayoffDsl.Generator.Tests;

/// <summary>A class's tests run one at a time, so a long class that started last would leave cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
        [nameof(RandomPrograms.RandomProgramTests), nameof(Language.CorpusTests), nameof(Language.LimitTests)];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection =>
            Longest.TakeWhile(name => !collection.DisplayName.EndsWith(name, StringComparison.Ordinal)).Count());
}
