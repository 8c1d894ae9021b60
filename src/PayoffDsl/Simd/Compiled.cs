using System.Runtime.CompilerServices;

namespace PayoffDsl.Simd;

/// <summary>How the JIT is to compile a routine on lanes.</summary>
internal static class Compiled
{
    /// <summary>
    /// Optimised at once, and never inlined. Without AVX-512 each operation on lanes is itself inlined, and a caller
    /// that took in several such routines would run out of budget and leave the rest as calls.
    /// </summary>
    public const MethodImplOptions Apart = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>
    /// Inlined, or else optimised at once. A kernel in a Debug build inlines nothing, and would spend a short run in
    /// the unoptimised first tier of what it calls.
    /// </summary>
    public const MethodImplOptions Within =
        MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining;
}
