namespace PayoffDsl;

/// <summary>The longest tests run only when this variable is set, as it is in <c>.ci/run</c>.</summary>
internal static class LongTests
{
    private const string Variable = "PAYOFFDSL_LONG_TESTS";

    public static string SkipReason =>
        Environment.GetEnvironmentVariable(Variable) == "1" ? null : $"It is long. Set {Variable}=1 to run it.";
}

internal sealed class LongFactAttribute : FactAttribute
{
    public LongFactAttribute() => Skip = LongTests.SkipReason;
}

internal sealed class LongTheoryAttribute : TheoryAttribute
{
    public LongTheoryAttribute() => Skip = LongTests.SkipReason;
}
