using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Sampling.Sobol;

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
    // The shuffle that reverses the bytes of each 32 bits in 128.
    private const long Low = 0x0405_0607_0001_0203, High = 0x0C0D_0E0F_0809_0A0B;

    /// <summary>Scrambles eight coordinates, and extends them to 64 digits.</summary>
    /// <param name="digits">Each coordinate twice, leading digit lowest. A key's halves are independent.</param>
    /// <returns>Fractions of 2^64.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits Apply(Vector512<uint> digits)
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
    public static Vector512<uint> ReverseEachHalf(Vector512<uint> x)
    {
        // The bits of each byte, and then the bytes of each half.
        if (Gfni.V512.IsSupported && Avx512BW.IsSupported)
        {
            Vector512<byte> antidiagonal = Vector512.Create(0x8040_2010_0804_0201).AsByte();
            Vector512<byte> bytes = Gfni.V512.GaloisFieldAffineTransform(x.AsByte(), antidiagonal, 0);
            Vector512<byte> order = Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsByte();
            return Avx512BW.Shuffle(bytes, order).AsUInt32();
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
        // Byte n of each 128 bits is the nibble n, reversed.
        const long ToSeven = 0x0E06_0A02_0C04_0800, ToFifteen = 0x0F07_0B03_0D05_0901;
        Vector256<byte> reversed = Vector256.Create(ToSeven, ToFifteen, ToSeven, ToFifteen).AsByte();
        Vector256<uint> nibbles = Vector256.Create(0x0F0F_0F0Fu);
        Vector256<uint> low = Avx2.Shuffle(reversed, (x & nibbles).AsByte()).AsUInt32();
        Vector256<uint> high = Avx2.Shuffle(reversed, ((x >>> 4) & nibbles).AsByte()).AsUInt32();
        return Avx2.Shuffle(((low << 4) | high).AsByte(), Vector256.Create(Low, High, Low, High).AsByte()).AsUInt32();
    }
}
