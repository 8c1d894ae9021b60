using System.Reflection;

namespace PayoffDsl.Generator.Tests.Idioms;

public class PublicRoutineTests
{
    private static readonly Lazy<Assembly> Compiled = new(() => Together(PublicRoutines.Compiled).Load());

    public static TheoryData<string> Names => [.. PublicRoutines.Compiled.Select(routine => routine.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ARoutineFollowsItsMethod(string name) =>
        Snippet.AssertFollowsItsMethod((IPayoff)Activator.CreateInstance(Compiled.Value.GetType(name)));

    [Fact]
    public void TheOthersGetOneErrorEach() => Assert.Equal(
        PublicRoutines.Refused.Select(routine => routine.Id).Order(),
        Together(PublicRoutines.Refused.Select((routine, i) => ($"Note{i}", routine.Body, routine.Members)))
            .Reported.Select(error => error.Id).Order());

    private static Build Together(IEnumerable<(string Name, string Body, string Members)> routines) =>
        new(PublicRoutines.Shared + string.Concat(routines.Select(routine => $$"""
            [Payoff]
            public partial class {{routine.Name}}
            {
                public int Dimension => 3;
                public double Evaluate(ReadOnlySpan<double> z) { {{routine.Body}} }
                {{routine.Members}}
            }
            """)));
}
