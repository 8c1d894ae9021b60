using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PayoffDsl.Generator;

namespace PayoffDsl.Samples;

/// <summary>
/// Keeps a payoff's generated code under review. When the payoff or PayoffDsl changes it, the test fails and leaves a
/// *.received.cs file. Read the difference, and rename the file to *.verified.cs to accept it.
/// </summary>
public class CallSpreadTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task GeneratedCode()
    {
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Payoffs",
            [CSharpSyntaxTree.ParseText("global using System;"), Parse("CallSpread.cs")],
            new[] { typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(IPayoff).Assembly }
                .Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release));
        GeneratorDriver driver = CSharpGeneratorDriver.Create(new PayoffGenerator()).RunGenerators(compilation);
        return Verify(driver).UseDirectory("Snapshots");
    }

    /// <summary>A snapshot shows what changed. A known price shows that it is still right.</summary>
    [Fact]
    public void ASpreadAroundTheForwardIsWorthHalfItsWidth() =>
        Assert.Equal(10, MonteCarlo.Price(new CallSpread(Forward: 100, Deviation: 15, Low: 90, High: 110)).Price, 1e-4);

    private static SyntaxTree Parse(string file, [CallerFilePath] string thisFile = "") =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Path.GetDirectoryName(thisFile)!, file)), path: file);
}
