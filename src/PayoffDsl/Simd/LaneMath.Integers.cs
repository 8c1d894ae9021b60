using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

// An int that varies by path fills both halves of its 64-bit lane. Arithmetic then wraps as int's does, and a
// comparison gives a mask that fits doubles too.
public static partial class LaneMath
{
    // Only AVX-512 converts between doubles and longs. With its bits flipped by this double's, an int in a lane's low
    // half makes that double plus the int.
    internal const double IntOrigin = (1L << 52) + (1L << 31);

    /// <summary>Converts each lane's int.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ToDouble(Vector512<int> x) => Avx512F.IsSupported
        ? Vector512.ConvertToDouble(x.AsInt64() >> 32)
        : ((x.AsUInt64() >>> 32).AsDouble() ^ Vector512.Create(IntOrigin)) - Vector512.Create(IntOrigin);

    /// <summary>Casts each lane as C# does: towards zero, saturating, and NaN to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> ToInt(Lanes x)
    {
        const double Least = int.MinValue, Greatest = int.MaxValue;
        x = Vector512.MaxNative(Vector512.MinNative(x, Vector512.Create(Greatest)), Vector512.Create(Least))
            & Vector512.Equals(x, x);
        Vector512<long> high = (Avx512F.IsSupported
            ? Vector512.ConvertToInt64Native(x)
            : (Vector512.Truncate(x) + Vector512.Create(IntegerShift)).AsInt64()) << 32;
        return (high | (high >>> 32)).AsInt32();
    }

    /// <summary>Divides ints as C# does, and throws only for an active lane.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Vector512<int> Divide(Vector512<int> x, Vector512<int> y, Lanes active)
    {
        // A quotient of two ints is never within a rounding error of a whole number that it does not equal.
        Lanes quotient = ToDouble(x) / ToDouble(y);
        if (Any(Vector512.Equals(y, Vector512<int>.Zero).AsDouble() & active))
        {
            throw new DivideByZeroException();
        }

        return Any(Vector512.GreaterThan(quotient, Vector512.Create((double)int.MaxValue)) & active)
            ? throw new OverflowException()
            : ToInt(quotient);
    }

    /// <summary>Takes the remainder of ints as C# does, and throws only for an active lane.</summary>
    public static Vector512<int> Remainder(Vector512<int> x, Vector512<int> y, Lanes active) =>
        x - (Divide(x, y, active) * y);

    /// <summary>Applies a function of two ints that has no SIMD form to one lane at a time.</summary>
    public static Vector512<int> PerLane(Func<int, int, int> function, Vector512<int> x, Vector512<int> y)
    {
        for (int element = 0; element < Vector512<int>.Count; element++)
        {
            x = x.WithElement(element, function(x[element], y[element]));
        }

        return x;
    }
}
