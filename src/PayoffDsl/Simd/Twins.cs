using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Simd;

/// <summary>
/// Two of the hardware's vectors that take each step together, so that they share its constant and hide each other's
/// latency. Eight lanes would do that too, but would use up the JIT's budget for inlining several times as fast.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Twins(Narrow first, Narrow second)
{
    public readonly Narrow First = first, Second = second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twins operator +(Twins x, Twins y) => new(x.First + y.First, x.Second + y.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twins operator -(Twins x, Twins y) => new(x.First - y.First, x.Second - y.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twins operator *(Twins x, Twins y) => new(x.First * y.First, x.Second * y.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twins operator /(Twins x, Twins y) => new(x.First / y.First, x.Second / y.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twins Of(double value) => new(Vector.Create(value), Vector.Create(value));

    /// <summary>Returns zero on the lanes where a mask holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twins Unless(Twins mask) => new(Vector.AndNot(First, mask.First), Vector.AndNot(Second, mask.Second));

    /// <summary>Returns this times x, plus y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twins Times(Twins x, Twins y) => new(
        Vector.MultiplyAddEstimate(First, x.First, y.First), Vector.MultiplyAddEstimate(Second, x.Second, y.Second));

    /// <summary>A step of Horner's rule: this times x, plus a coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twins Step(Twins x, double coefficient) => new(
        Vector.MultiplyAddEstimate(First, x.First, Vector.Create(coefficient)),
        Vector.MultiplyAddEstimate(Second, x.Second, Vector.Create(coefficient)));
}
