using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: the checks and chores of generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class KernelSupport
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
    [SuppressMessage("Usage", "CA2201", Justification = "It is what the user's own method throws for the same index.")]
    public static Exception OutOfRange(int index, int length, string what) => new IndexOutOfRangeException(
        $"The payoff asks for index {index} of {what}, which " +
        (length > 0 ? $"has indices 0 to {length - 1}." : "is empty."));

    /// <summary>Reads an element that may not be needed. Its index is checked where the payoff reads it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ReadAhead<T>(ReadOnlySpan<T> items, int index)
        where T : unmanaged => (uint)index < (uint)items.Length ? items[index] : default;

    /// <summary>Clears the derivatives in the normals that a loop did not reach, if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ClearFrom<T>(Span<T> gradient, int start)
    {
        if (start < gradient.Length)
        {
            gradient[Math.Max(start, 0)..].Clear();
        }
    }

    /// <inheritdoc cref="ClearFrom{T}(Span{T}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ClearFrom(LanePart<Narrow> gradient, int start)
    {
        for (int i = Math.Max(start, 0); i < gradient.Length; i++)
        {
            gradient[i] = Narrow.Zero;
        }
    }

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
        if (steps > Limits.LoopSteps)
        {
            ThrowEndless();
        }

        return true;
    }

    /// <summary>Throws what the user's method throws.</summary>
    public static void Throw(Exception exception) => throw exception;

    /// <summary>Passes an adjoint back through a factor. Zero stays zero even where the factor is not finite.</summary>
    public static double Chain(double adjoint, double factor) => adjoint == 0 ? 0 : adjoint * factor;

    /// <summary>As <see cref="Chain"/>, and a zero factor gives zero too.</summary>
    public static double StrictChain(double adjoint, double factor) => factor == 0 ? 0 : Chain(adjoint, factor);

    /// <summary>As <see cref="LaneMath.Chain"/>, and a zero factor gives zero too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes StrictChain(Lanes adjoint, Lanes factor) =>
        Vector512.AndNot(LaneMath.Chain(adjoint, factor), Vector512.Equals(factor, Lanes.Zero));

    /// <inheritdoc cref="StrictChain(Lanes, Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow StrictChain(Narrow adjoint, Narrow factor) =>
        Vector.AndNot(NarrowMath.Chain(adjoint, factor), Vector.Equals<double>(factor, Narrow.Zero));

    /// <summary>Names each element of an array parameter, row by row.</summary>
    public static IEnumerable<KernelParameter> Elements(string name, string? unavailable, params int[] extents)
    {
        IEnumerable<string> indices = [""];
        foreach (int extent in extents)
        {
            indices = indices.SelectMany(prefix => Enumerable.Range(0, extent).Select(index => $"{prefix},{index}"));
        }

        return indices.Select(index => new KernelParameter($"{name}[{index[1..]}]", unavailable));
    }

    /// <summary>Names each element of a jagged array parameter, given where its rows start.</summary>
    public static IEnumerable<KernelParameter> Rows(string name, string? unavailable, int[] starts) =>
        Enumerable.Range(0, starts.Length - 1)
            .SelectMany(row => Elements($"{name}[{row}]", unavailable, starts[row + 1] - starts[row]));

    /// <summary>Moves running sums to the front of the output, and returns the rest of it.</summary>
    public static Span<Lanes> Drain(Span<Lanes> source, Span<Lanes> output)
    {
        source.CopyTo(output);
        source.Clear();
        return output[source.Length..];
    }

    /// <summary>Writes zeros, for parameters that have no effect, and returns the rest of the output.</summary>
    public static Span<Lanes> Skip(int count, Span<Lanes> output)
    {
        output[..count].Clear();
        return output[count..];
    }

    [DoesNotReturn]
    internal static void ThrowOutOfRange(int index, int length) => throw OutOfRange(index, length, "an array");

    [DoesNotReturn]
    private static void ThrowEndless() => throw new InvalidOperationException(
        $"A loop in the payoff ran past the limit of {Limits.LoopSteps} steps on one path. " +
        "Give it an end that every path reaches.");
}
