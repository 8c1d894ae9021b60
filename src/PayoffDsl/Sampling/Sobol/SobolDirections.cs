using System.Buffers.Binary;
using System.Numerics;

namespace PayoffDsl.Sampling.Sobol;

/// <summary>
/// The direction numbers of Joe and Kuo, "Constructing Sobol sequences with better two-dimensional projections"
/// (2008), for the first dimensions. NOTICE has their licence.
/// </summary>
/// <remarks>
/// JoeKuo.bin is a sequence of seven-bit encoded integers: the format's version, and then for each dimension from the
/// second its primitive polynomial, followed by its initial numbers without their lowest bit, which is always set.
/// </remarks>
internal sealed class SobolDirections
{
    public const int MostDimensions = 21_201;

    /// <summary>The binary digits of a coordinate, and of a point's index.</summary>
    public const int Digits = 32;

    private const int FormatVersion = 1;
    private const int FewestDimensionsRead = 16;

    private static SobolDirections? largest;

    private readonly uint[] numbers;
    private readonly int dimensions;

    private SobolDirections(int dimensions)
    {
        this.dimensions = dimensions;
        numbers = new uint[Digits * dimensions];
        using var reader = new BinaryReader(typeof(SobolDirections).Assembly.GetManifestResourceStream("JoeKuo.bin")!);
        if (reader.Read7BitEncodedInt() != FormatVersion)
        {
            throw new InvalidDataException("The embedded Sobol table is of another version. Rebuild the library.");
        }

        uint[] odd = new uint[Digits];
        for (int dimension = 0; dimension < Math.Min(dimensions, MostDimensions); dimension++)
        {
            if (dimension > 0)
            {
                ReadDimension(reader, odd);
            }

            for (int digit = 0; digit < Digits; digit++)
            {
                numbers[(dimension * Digits) + digit] =
                    dimension == 0 ? 1u << digit : Reverse(odd[digit] << (Digits - 1 - digit));
            }
        }
    }

    /// <summary>Returns a table with at least this many dimensions.</summary>
    public static SobolDirections Covering(int dimension)
    {
        SobolDirections? table = Volatile.Read(ref largest);
        if (table is null || table.dimensions < dimension)
        {
            table = new SobolDirections(
                (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestDimensionsRead, dimension)));
            Volatile.Write(ref largest, table);
        }

        return table;
    }

    /// <summary>What each bit of the index adds to one coordinate, with the leading digit in the lowest bit.</summary>
    public ReadOnlySpan<uint> Of(int dimension) => numbers.AsSpan(dimension * Digits, Digits);

    // The recurrence of Bratley and Fox (1988).
    private static void ReadDimension(BinaryReader reader, uint[] odd)
    {
        uint polynomial = (uint)reader.Read7BitEncodedInt();
        int degree = BitOperations.Log2(polynomial);
        for (int k = 0; k < degree; k++)
        {
            odd[k] = ((uint)reader.Read7BitEncodedInt() << 1) | 1;
        }

        for (int k = degree; k < Digits; k++)
        {
            odd[k] = odd[k - degree];
            for (int back = 1; back <= degree; back++)
            {
                odd[k] ^= ((polynomial >> (degree - back)) & 1) * (odd[k - back] << back);
            }
        }
    }

    private static uint Reverse(uint x)
    {
        x = ((x >> 1) & 0x5555_5555) | ((x & 0x5555_5555) << 1);
        x = ((x >> 2) & 0x3333_3333) | ((x & 0x3333_3333) << 2);
        return BinaryPrimitives.ReverseEndianness(((x >> 4) & 0x0F0F_0F0F) | ((x & 0x0F0F_0F0F) << 4));
    }
}
