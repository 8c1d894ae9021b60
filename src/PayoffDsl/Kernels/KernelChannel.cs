namespace PayoffDsl.Kernels;

/// <summary>
/// The version of what generated code and this library ask of each other. Kernels in users' assemblies derive from the
/// channel's classes, so it grows only by virtual members whose defaults describe the kernels that came before.
/// </summary>
internal static class KernelChannel
{
    /// <summary>That of a kernel that states none.</summary>
    public const int First = 1;

    /// <summary>
    /// The newest that this library can run. It adds a <see cref="DecisionLog"/> in place of a trace, for Greeks across
    /// jumps, and parameters that can be moved, for second-order Greeks.
    /// </summary>
    public const int Current = 2;

    /// <summary>What to do for a feature that a kernel of the first version lacks.</summary>
    public const string Rebuild = "Rebuild the payoff, contract or model with this version of PayoffDsl.";

    /// <summary>Refuses a kernel that may rely on something that this library does not do.</summary>
    public static void Check(int version, object compiled)
    {
        if (version > Current)
        {
            throw new NotSupportedException(
                $"{compiled.GetType().Name} was compiled by a newer PayoffDsl, for version {version} of its kernels, " +
                $"and this one runs up to version {Current}. Update the PayoffDsl package.");
        }
    }
}
