using System.Reflection;
using Microsoft.CodeAnalysis;

namespace PayoffDsl.Generator.Tests;

/// <summary>Many payoffs in one project, which may reference a library. It is compiled on first use.</summary>
/// <param name="source">It has a class <c>Cases</c>, with a static property for each payoff.</param>
/// <param name="library">The source of a second assembly.</param>
internal sealed class Desk(string source, string library = "")
{
    private readonly Lazy<Type> cases = new(() =>
    {
        byte[] image = new Build("using PayoffDsl;\n" + library).Emit();
        System.Runtime.Loader.AssemblyLoadContext.Default.LoadFromStream(new MemoryStream(image));
        Compilation project =
            Build.Compile(["using PayoffDsl;\n" + source]).AddReferences(MetadataReference.CreateFromImage(image));
        return new Build(project).Load().GetType("Cases");
    });

    public IPayoff this[string name] => (IPayoff)cases.Value.GetProperty(name)
        .GetValue(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    /// <summary>Declares a payoff on one normal.</summary>
    public static string Payoff(string header, string value, string members = "") => $$"""
        [Payoff] {{header.Replace("class ", "partial class ").Replace("record ", "partial record ")}}
        {
            {{members}}
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) {{(value[0] == '{' ? value : $"=> {value};")}}
        }

        """;
}
