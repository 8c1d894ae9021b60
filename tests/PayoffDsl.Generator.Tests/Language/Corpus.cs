using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Language;

/// <summary>
/// One small program for each construct of the language, and for each known trap in differentiating code.
/// </summary>
internal static partial class Corpus
{
    public static IReadOnlyList<PayoffProgram> Programs =>
        [.. Derivatives, .. ControlFlow, .. Arrays, .. Helpers, .. Functions];
}
