using System.Runtime.CompilerServices;

namespace PayoffDsl.Simd;

/// <summary>Horner's rule, for a polynomial that is written out so that its coefficients are constants.</summary>
internal static class Horner
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Step(Lanes sum, Lanes x, double coefficient) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
