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
    /// <summary>Its last step alone, which leaves the points of a net evenly spaced along this coordinate.</summary>
    public OwenScramble ShiftAlone => new(0, 0, 0, Flips);

    public bool IsNested => Multiplier != 0;

    /// <summary>Puts eight coordinates in the places from which <see cref="Spread.Write"/> takes its lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> InLaneOrder(Vector256<uint> x) =>
        Avx2.IsSupported ? Avx2.Permute4x64(x.AsUInt64(), 0b11_01_10_00).AsUInt32() : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Reverse(Vector256<uint> x)
    {
        if (Avx2.IsSupported)
        {
            // The bits of each nibble, the nibbles of each byte, and the bytes.
            const long ToSeven = 0x0E06_0A02_0C04_0800, ToFifteen = 0x0F07_0B03_0D05_0901;
            const long Low = 0x0405_0607_0001_0203, High = 0x0C0D_0E0F_0809_0A0B;
            Vector256<byte> reversed = Vector256.Create(ToSeven, ToFifteen, ToSeven, ToFifteen).AsByte();
            Vector256<uint> nibbles = Vector256.Create(0x0F0F_0F0Fu);
            Vector256<uint> low = Avx2.Shuffle(reversed, (x & nibbles).AsByte()).AsUInt32();
            Vector256<uint> high = Avx2.Shuffle(reversed, ((x >>> 4) & nibbles).AsByte()).AsUInt32();
            Vector256<byte> order = Vector256.Create(Low, High, Low, High).AsByte();
            return Avx2.Shuffle(((low << 4) | high).AsByte(), order).AsUInt32();
        }

        x = Vector256.ConditionalSelect(Vector256.Create(0x5555_5555u), x >>> 1, x << 1);
        x = Vector256.ConditionalSelect(Vector256.Create(0x3333_3333u), x >>> 2, x << 2);
        x = Vector256.ConditionalSelect(Vector256.Create(0x0F0F_0F0Fu), x >>> 4, x << 4);
        x = Vector256.ConditionalSelect(Vector256.Create(0x00FF_00FFu), x >>> 8, x << 8);
        return (x >>> 16) | (x << 16);
    }

    /// <summary>The keys in every lane, for a loop to keep in registers. The hash takes their upper halves.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly struct Spread(OwenScramble keys)
    {
        private readonly Vector256<uint> addend = Vector256.Create((uint)(keys.Addend >> 32));
        private readonly Vector256<uint> multiplier = Vector256.Create((uint)(keys.Multiplier >> 32) | 1);
        private readonly Vector256<uint> secondAddend = Vector256.Create((uint)(keys.SecondAddend >> 32));
        private readonly Vector256<ulong> flips = Vector256.Create(keys.Flips);

        /// <summary>Scrambles eight coordinates, whose leading digits are lowest.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<uint> Hash(Vector256<uint> digits)
        {
            digits += addend;
            digits ^= digits * Vector256.Create(0x9E37_79BAu);
            digits *= multiplier;
            digits ^= digits * Vector256.Create(0x6A09_E666u);
            digits += secondAddend;
            return digits ^ (digits * Vector256.Create(0xBB67_AE86u));
        }

        /// <summary>
        /// Writes them as fractions of 2^64. The last digits, which depend on all the others, also serve to fill the
        /// lower half.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(Vector256<uint> digits, ref Bits fractions)
        {
            Vector256<uint> upper = Reverse(digits);
            ref Vector256<ulong> first = ref Unsafe.As<Bits, Vector256<ulong>>(ref fractions);
            first = flips ^ (Avx2.IsSupported
                ? Avx2.UnpackLow(digits, upper).AsUInt64()
                : (Vector256.WidenLower(upper) << 32) | Vector256.WidenLower(digits));
            Unsafe.Add(ref first, 1) = flips ^ (Avx2.IsSupported
                ? Avx2.UnpackHigh(digits, upper).AsUInt64()
                : (Vector256.WidenUpper(upper) << 32) | Vector256.WidenUpper(digits));
        }
    }
}
