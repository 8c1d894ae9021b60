using System.Collections;

namespace PayoffDsl.Kernels;

/// <summary>
/// One array under two names, such as the spots and the strikes, may be one set of numbers or only a short cut. Its
/// Greeks would be the sum in one case and the parts in the other, so they are refused.
/// </summary>
internal static class SharedLists
{
    public static List<(int Source, KernelParameter Parameter)> Refuse(
        List<(int Source, KernelParameter Parameter)> resolved)
    {
        ILookup<object, string> names = resolved.Select(each => each.Parameter)
            .Where(parameter => parameter.Unavailable is null && ListOf(parameter) is not null)
            .Select(parameter => (List: ListOf(parameter)!, Name: WithoutIndex(parameter.Identity!.Value.Member)))
            .ToLookup(each => each.List, each => each.Name, ReferenceEqualityComparer.Instance);
        Dictionary<object, string> reasons = names.Where(list => list.Distinct().Count() > 1).ToDictionary(
            list => list.Key,
            list => $"{string.Join(" and ", list.Distinct())} are one array, so the Greek could be that of either or " +
                "of both. Give each its own copy, or use one name",
            ReferenceEqualityComparer.Instance);
        return resolved.ConvertAll(each =>
            ListOf(each.Parameter) is { } list && reasons.TryGetValue(list, out string? why)
                ? (each.Source, each.Parameter with { Unavailable = each.Parameter.Unavailable ?? why })
                : each);
    }

    /// <summary>A row of a jagged array keeps its own index, since two rows may be one array.</summary>
    private static string WithoutIndex(string element) => element[..element.LastIndexOf('[')];

    private static object? ListOf(KernelParameter parameter) =>
        parameter.Identity is { Holder: IEnumerable list, Member: var member } && member.Contains('[')
        && !member.EndsWith(ParameterRoutes.Everything, StringComparison.Ordinal) ? list : null;
}
