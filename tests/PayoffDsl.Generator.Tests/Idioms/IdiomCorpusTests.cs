using System.Reflection;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Idioms;

public class IdiomCorpusTests
{
    private static readonly Lazy<Assembly> Compiled = new(() => Comparison.Compile(IdiomCorpus.Programs).Load());

    public static TheoryData<string> Names => [.. IdiomCorpus.Programs.Select(program => program.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheMethodTheScalarCodeTheSimdCodeAndTheOracleAgree(string name) =>
        Comparison.Check(Compiled.Value, name);
}
