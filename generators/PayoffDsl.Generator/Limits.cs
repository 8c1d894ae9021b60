namespace PayoffDsl.Generator;

/// <summary>The compile-time limits, which docs/language.md states.</summary>
internal static class Limits
{
    /// <summary>Arithmetic operations, reads and writes in one payoff, after its helpers are inlined.</summary>
    public const int Operations = 50_000;

    /// <summary>Levels of statements, expressions and calls inside one another.</summary>
    public const int Nesting = 250;

    /// <summary>Locals in one generated method. The runtime allows 65,534.</summary>
    public const int Locals = 60_000;
}
