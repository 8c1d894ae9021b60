using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Sampling;

/// <summary>
/// Eight independent generators of the kind xoshiro256++, from Blackman and Vigna, "Scrambled linear pseudorandom
/// number generators" (2021). A step is a few shifts and sums, about a quarter of the work of <see cref="Philox"/>.
/// </summary>
/// <param name="state">Starts with four vectors, which must not all be zero on any lane.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct Xoshiro(ReadOnlySpan<Bits> state) : IBitSource
{
    private Bits s0 = state[0], s1 = state[1], s2 = state[2], s3 = state[3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits Next()
    {
        Bits output = RotateLeft(s0 + s3, 23) + s0, odd = s1 ^ s3, next = s0 ^ s1 ^ s2;
        s2 = s2 ^ s0 ^ (s1 << 17);
        s1 = next;
        s0 ^= odd;
        s3 = RotateLeft(odd, 45);
        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits RotateLeft(Bits x, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(x, count) : (x << count) | (x >>> (64 - count));
}
