using System.Globalization;

namespace PayoffDsl.Annealing.Matrices;

/// <summary>What the reader and the writer of a saved matrix share. docs/annealing.md describes the format.</summary>
internal static class AntitheticFormat
{
    public const string Name = "PayoffDsl.Antithetic";
    public const int Version = 1;

    /// <summary>Holds the largest dense matrix.</summary>
    public const long MaxBytes = 512L << 20;

    /// <summary>
    /// The 64-bit FNV-1a hash of the numbers' little-endian bytes, in the file's order. It catches the edits that
    /// leave a matrix orthogonal, and does not depend on the layout of the text.
    /// </summary>
    public static string Checksum(Antithetic antithetic)
    {
        ulong hash = 0xCBF29CE484222325;
        double[][] parts = [antithetic.Signs ?? [], antithetic.Subspace?.Basis ?? [], antithetic.Core];
        foreach (double[] numbers in parts)
        {
            foreach (double number in numbers)
            {
                ulong bits = BitConverter.DoubleToUInt64Bits(number);
                for (int shift = 0; shift < 64; shift += 8)
                {
                    hash = (hash ^ (byte)(bits >> shift)) * 0x100000001B3;
                }
            }
        }

        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }
}
