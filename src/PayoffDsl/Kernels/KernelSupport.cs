using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: what generated code calls.</summary>
/// <remarks>This file has the checks on indices and loops.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class KernelSupport
{
    /// <summary>Throws unless the index is from zero to below the length.</summary>
    /// <param name="index">The index.</param>
    /// <param name="length">The length.</param>
    /// <param name="what">What is indexed, for the message.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(int index, int length, string what)
    {
        if (IsOutside(index, length))
        {
            throw OutOfRange(index, length, what);
        }
    }

    /// <summary>Returns whether an index is negative, or not below the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOutside(int index, int length) => (uint)index >= (uint)length;

    /// <summary>Returns the exception for an index that is out of range.</summary>
    public static Exception OutOfRange(int index, int length, string what) =>
        IndexCheck.OutOfRange(index, length, what);

    /// <summary>Reads an element that may not be needed. Its index is checked where the payoff reads it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ReadAhead<T>(ReadOnlySpan<T> items, int index)
        where T : unmanaged => (uint)index < (uint)items.Length ? items[index] : default;

    /// <summary>Returns the number of steps from a start to just before an end, or as many as an int holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StepsBefore(int start, int end) => (int)Math.Min(Math.Max((long)end - start, 0), int.MaxValue);

    /// <summary>As <see cref="StepsBefore"/>, with the end included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StepsThrough(int start, int end) => (int)Math.Min(Math.Max(1L + end - start, 0), int.MaxValue);

    /// <summary>Returns the number of steps of one loop inside another, or as many as an int holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NestedSteps(int outer, int inner) => (int)Math.Min((long)outer * inner, int.MaxValue);

    /// <summary>Returns true, or throws once a loop has run past the limit on its steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayContinue(int steps)
    {
        if (steps > KernelLimits.LoopSteps)
        {
            ThrowEndless();
        }

        return true;
    }

    /// <summary>Throws what the user's method throws.</summary>
    public static void Throw(Exception exception) => throw exception;

    [DoesNotReturn]
    private static void ThrowEndless() => throw new InvalidOperationException(
        $"A loop in the payoff ran past the limit of {KernelLimits.LoopSteps} steps on one path. " +
        "Give it an end that every path reaches.");
}
