using System.Diagnostics.CodeAnalysis;

namespace PayoffDsl.Checks;

/// <summary>The one wording of an index out of range, for a user's method and for its kernel.</summary>
internal static class IndexCheck
{
    /// <summary>Returns the index, or throws unless it is from zero to below the length.</summary>
    public static int Within(int index, int length, string what) =>
        (uint)index < (uint)length ? index : throw OutOfRange(index, length, what);

    [SuppressMessage("Usage", "CA2201", Justification = "It is what the user's own method throws for the same index.")]
    public static Exception OutOfRange(int index, int length, string what) => new IndexOutOfRangeException(
        $"The payoff asks for index {index} of {what}, which " +
        (length > 0 ? $"has indices 0 to {length - 1}." : "is empty."));

    [DoesNotReturn]
    public static void ThrowOutOfArray(int index, int length) => throw OutOfRange(index, length, "an array");
}
