namespace PayoffDsl.Generator.Common;

/// <summary>How large a payoff may be, as docs/language.md states.</summary>
internal static class PayoffSizeLimits
{
    /// <summary>Operations once helpers are inlined. It stops nested calls from multiplying without end.</summary>
    public const int Operations = 50_000;

    /// <summary>Levels of statements, expressions and calls. Every stage recurses on them, and has one stack.</summary>
    public const int Nesting = 250;

    /// <summary>Locals in one generated method. The runtime allows 65,534.</summary>
    public const int Locals = 60_000;
}
