using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

/// <summary>
/// The keys that scramble one coordinate. Each digit is flipped by a hash of the digits before it, which is Owen's
/// nested scrambling (1995) as Laine and Karras (2011) and Burley (2020) compute it.
/// </summary>
/// <remarks>
/// A carry only travels upwards, so with the leading digit in the lowest bit, sums and odd multiples are nested
/// permutations. The last step is a uniform digital shift, so each point is uniform whatever the hash does.
/// </remarks>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct OwenScramble(ulong Addend, ulong Multiplier, ulong SecondAddend, ulong Flips)
{
    private static Vector128<byte> BytesReversed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create((byte)3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    }

    /// <summary>Scrambles eight coordinates, and extends them to 64 digits.</summary>
    /// <param name="digits">Each coordinate twice, leading digit lowest. The halves of each key are independent.</param>
    /// <returns>Fractions of 2^64.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> Apply(Vector512<uint> digits)
    {
        digits += Vector512.Create(Addend).AsUInt32();
        digits ^= digits * 0x9E37_79BAu;
        digits *= Vector512.Create(Multiplier).AsUInt32() | Vector512<uint>.One;
        digits ^= digits * 0x6A09_E666u;
        digits += Vector512.Create(SecondAddend).AsUInt32();
        digits ^= digits * 0xBB67_AE86u;
        return ReverseEachHalf(digits).AsUInt64() ^ Vector512.Create(Flips);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector512<uint> ReverseEachHalf(Vector512<uint> x)
    {
        // The bits of each byte, and then the bytes of each half.
        if (Gfni.V512.IsSupported && Avx512BW.IsSupported)
        {
            Vector512<byte> antidiagonal = Vector512.Create(0x8040_2010_0804_0201).AsByte();
            Vector512<byte> bytes = Gfni.V512.GaloisFieldAffineTransform(x.AsByte(), antidiagonal, 0);
            return Avx512BW.Shuffle(bytes, Vector512.Create(BytesReversed)).AsUInt32();
        }

        if (Avx2.IsSupported && !Avx512F.IsSupported)
        {
            return Vector512.Create(ReverseByNibbles(x.GetLower()), ReverseByNibbles(x.GetUpper()));
        }

        x = Vector512.ConditionalSelect(Vector512.Create(0x5555_5555u), x >>> 1, x << 1);
        x = Vector512.ConditionalSelect(Vector512.Create(0x3333_3333u), x >>> 2, x << 2);
        x = Vector512.ConditionalSelect(Vector512.Create(0x0F0F_0F0Fu), x >>> 4, x << 4);
        x = Vector512.ConditionalSelect(Vector512.Create(0x00FF_00FFu), x >>> 8, x << 8);
        return (x >>> 16) | (x << 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> ReverseByNibbles(Vector256<uint> x)
    {
        Vector256<byte> reversed = Vector256.Create(
            Vector128.Create((byte)0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15));
        Vector256<uint> nibbles = Vector256.Create(0x0F0F_0F0Fu);
        Vector256<uint> low = Avx2.Shuffle(reversed, (x & nibbles).AsByte()).AsUInt32();
        Vector256<uint> high = Avx2.Shuffle(reversed, ((x >>> 4) & nibbles).AsByte()).AsUInt32();
        return Avx2.Shuffle(((low << 4) | high).AsByte(), Vector256.Create(BytesReversed)).AsUInt32();
    }
}
