using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>A library that programs reference, and whose source the generator cannot see.</summary>
internal static class SecondAssembly
{
    private const string Types = """
        public record Quote(double Level, double Skew);
        public abstract record Trade(double Notional);
        public abstract record Leg(double Size) { public abstract double At(double x); }
        public record Curve(double Rate) { public virtual double Factor(int step) => 1 / (2 + Rate * Rate * step); }
        public static class Calendar { public static double Fraction(int step, double term) => term * step / 4; }
        """;

    private static readonly Lazy<MetadataReference> Loaded = new(() =>
    {
        byte[] image = new Build("namespace Market;\n" + Types).Emit();
        AssemblyLoadContext.Default.LoadFromStream(new MemoryStream(image));
        return MetadataReference.CreateFromImage(image);
    });

    public static MetadataReference Reference => Loaded.Value;

    /// <summary>The same types, for the oracle to rewrite with the programs.</summary>
    public static string ForTwins => $"public static class Market {{ {Types} }}\n";
}
