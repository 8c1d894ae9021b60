using System.Globalization;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// Code with no source must be a function of its arguments, which only a run can check. So a kernel hands each such
/// call to the library, which repeats it when a run starts.
/// </summary>
internal static class UnseenCalls
{
    /// <summary>False for what is known to have none: fields, and the framework's numbers, dates and text.</summary>
    public static bool MayHaveState(ISymbol member) =>
        member is IMethodSymbol { ReturnsVoid: false, ContainingType: var owner }
        && !(member.IsOfFramework() && (owner.IsValueType ? owner.Name != "Guid" : owner.Name is "Math" or "String"));

    /// <summary>Returns the format of a call, as one that the library can repeat.</summary>
    public static string Watched(ISymbol member, string format, int operands, int site)
    {
        List<string> numbers = [.. Enumerable.Range(0, operands).Select(Literals.Number)];
        (string given, object[] parts) = operands switch
        {
            0 => ("0", []),
            1 => ("{0}", ["given"]),
            _ => ($"({string.Join(", ", numbers.Select(number => "{" + number + "}"))})",
                Enumerable.Range(1, operands).Select(object (item) => "given.Item" + Literals.Number(item)).ToArray()),
        };
        string call = string.Format(CultureInfo.InvariantCulture, format, parts);
        string name = $"{Literals.Quote(member.Describe() + " at ")} + {SiteTable.Placeholder(site)}";
        return $"KernelSupport.CallUnseen({name}, {given}, static given => {call})";
    }
}
