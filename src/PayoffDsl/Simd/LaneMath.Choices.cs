using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

// With AVX alone, the framework's own forms of these take about twice as many instructions.
public static partial class LaneMath
{
    /// <summary>Returns whether a mask holds on any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Lanes mask) => Avx512F.IsSupported
        ? mask.ExtractMostSignificantBits() != 0
        : (mask.GetLower() | mask.GetUpper()).ExtractMostSignificantBits() != 0;

    /// <summary>Returns a mask that holds on every lane or on none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Mask(bool condition) => Vector512.Create(condition ? -1L : 0L).AsDouble();

    /// <summary>Returns the first value on the lanes where a mask holds, and the second on the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Select(Lanes mask, Lanes x, Lanes y) => Avx512F.IsSupported || !Avx.IsSupported
        ? Vector512.ConditionalSelect(mask, x, y)
        : Vector512.Create(
            Avx.BlendVariable(y.GetLower(), x.GetLower(), mask.GetLower()),
            Avx.BlendVariable(y.GetUpper(), x.GetUpper(), mask.GetUpper()));

    /// <inheritdoc cref="Select(Lanes, Lanes, Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Select(Lanes mask, Vector512<int> x, Vector512<int> y) =>
        Avx512F.IsSupported || !Avx.IsSupported
            ? Vector512.ConditionalSelect(mask.AsInt32(), x, y)
            : Vector512.Create(
                Avx.BlendVariable(y.GetLower().AsDouble(), x.GetLower().AsDouble(), mask.GetLower()).AsInt32(),
                Avx.BlendVariable(y.GetUpper().AsDouble(), x.GetUpper().AsDouble(), mask.GetUpper()).AsInt32());

    /// <summary><see cref="Math.Max(double, double)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes x, Lanes y) => Avx512F.IsSupported || !Avx.IsSupported
        ? Vector512.Max(x, y)
        : Vector512.Create(Max(x.GetLower(), y.GetLower()), Max(x.GetUpper(), y.GetUpper()));

    /// <summary><see cref="Math.Min(double, double)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes x, Lanes y) => Avx512F.IsSupported || !Avx.IsSupported
        ? Vector512.Min(x, y)
        : Vector512.Create(Min(x.GetLower(), y.GetLower()), Min(x.GetUpper(), y.GetUpper()));

    // The instruction gives its second operand for two zeros or a NaN, so both orders together see both operands.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Max(Vector256<double> x, Vector256<double> y) =>
        (Avx.Max(x, y) & Avx.Max(y, x)) | Avx.CompareUnordered(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Min(Vector256<double> x, Vector256<double> y) => Avx.Min(x, y) | Avx.Min(y, x);
}
