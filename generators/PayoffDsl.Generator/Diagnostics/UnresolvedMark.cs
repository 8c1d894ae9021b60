namespace PayoffDsl.Generator.Diagnostics;

/// <summary>
/// A constant in a type whose method could not be bound. Most often that is a typing mistake, which the C# compiler
/// reports. But another generator may write the missing member, and then the build must still fail.
/// </summary>
/// <remarks>
/// An analyzer, which sees all generated code, reports the mark. With analyzers off its name does: that is too long for
/// metadata, which the compiler finds out only when there is no other error.
/// </remarks>
internal static class UnresolvedMark
{
    private const int LongestMetadataName = 1023;

    public static readonly string Name =
        (Rules.Unresolved.Id + "_ThisTypeUsesCodeThatAnotherSourceGeneratorWrites_PassItsResultInAsAParameter")
        .PadRight(LongestMetadataName + 1, '_');
}
