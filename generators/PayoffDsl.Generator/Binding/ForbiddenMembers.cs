using Microsoft.CodeAnalysis;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

/// <summary>
/// Library members that are known not to be functions of their arguments. Other code with no source is trusted to be
/// one, as long as it returns a value.
/// </summary>
internal static class ForbiddenMembers
{
    private static readonly string[] OutsideWorld =
    [
        "System.IO", "System.Net", "System.Threading", "System.Data", "System.Reflection", "System.Runtime.InteropServices",
        "System.Console", "System.Environment", "System.GC", "System.Diagnostics", "System.Buffers", "Microsoft.Extensions.Logging",
    ];

    private static readonly string[] Mutators =
        ["Add", "TryAdd", "GetOrAdd", "Remove", "Clear", "Push", "Pop", "Enqueue", "Dequeue", "Insert", "MoveNext", "Append", "Sort", "Reverse"];

    public static bool ChangesCollection(ISymbol member) => Mutators.Contains(member.Name)
        && member.ContainingNamespace.FullName() is "System.Collections" or "System.Collections.Generic" or "System.Collections.Concurrent" or "System.Text";

    public static Problem? Check(ISymbol member, Func<int> site)
    {
        string type = member.ContainingType.FullName();
        bool IsIn(string scope) => type == scope || type.StartsWith(scope + ".", StringComparison.Ordinal);
        if (IsIn("System.Linq"))
        {
            return new Problem(Rules.Linq, site());
        }

        if (member.ContainingType.Lineage().Any(ancestor => ancestor.FullName() == "System.Random") || IsIn("System.Security.Cryptography")
            || (IsIn("MathNet.Numerics") && (member.Name.StartsWith("Sample", StringComparison.Ordinal) || IsIn("MathNet.Numerics.Random")))
            || (type == "System.Guid" && member.Name == "NewGuid"))
        {
            return new Problem(Rules.Randomness, site(), member.Describe(), "Raise Dimension and take the normal from z; Gaussian.Cdf of it is uniform");
        }

        if ((type is "System.DateTime" or "System.DateTimeOffset" && member.Name is "Now" or "UtcNow" or "Today")
            || type is "System.Diagnostics.Stopwatch" or "System.TimeProvider" || member.Name is "TickCount" or "TickCount64")
        {
            return new Problem(Rules.Randomness, site(), member.Describe(), "Pass the date or the time in as a parameter");
        }

        if (OutsideWorld.Any(IsIn))
        {
            return new Problem(Rules.SideEffect, site(), member.Describe());
        }

        return ChangesCollection(member)
            ? new Problem(Rules.SharedState, site(), $"change a collection with '{member.Describe()}'", "Use a 'stackalloc' or 'new' array and a count")
            : null;
    }
}
