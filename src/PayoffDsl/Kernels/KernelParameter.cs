using System.ComponentModel;
using PayoffDsl.Kernels;

namespace PayoffDsl;

/// <summary>Part of the generator's private channel to the runtime: one number that a Greek is taken in.</summary>
/// <param name="Name">The Greek's name, such as <c>Volatility</c>, <c>Spots[2]</c> or <c>Correlation[0,1]</c>.</param>
/// <param name="Unavailable">Why the derivative cannot be taken, or null when it can.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct KernelParameter(string Name, string? Unavailable = null)
{
    /// <summary>Which number it is, if another route could lead to it too.</summary>
    internal ParameterIdentity? Identity { get; init; }

    /// <summary>
    /// A move that is small however near zero it is, or zero if none is known. It is NaN if it cannot be moved far
    /// enough for a second-order Greek, which needs paths to cross the payoff's kinks.
    /// </summary>
    internal double SmallStep { get; init; }

    /// <summary>Whether no jump can add to its Greek.</summary>
    internal bool IsPathwise { get; init; }

    /// <summary>Returns the place of an array's first element, given its last name, or -1 if it has none.</summary>
    internal static int FirstOf(IReadOnlyList<KernelParameter> parameters, string array)
    {
        string first = $".{array}[0]";
        int before = parameters.TakeWhile(each => !each.Name.EndsWith(first, StringComparison.Ordinal)).Count();
        return before < parameters.Count ? before : -1;
    }
}
