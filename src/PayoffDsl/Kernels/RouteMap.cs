using System.Globalization;

namespace PayoffDsl.Kernels;

/// <summary>Gives each compiled parameter its name, its identity and any refusal, from the routes of one run.</summary>
internal sealed class RouteMap
{
    private const string AnyIndex = "[]";

    // For a path that ends in [], the name of each row of its columns.
    private readonly Dictionary<string, List<string>> items = [];
    private readonly Dictionary<string, Route> holders = [];
    private readonly HashSet<string> absent = [];
    private readonly List<Route> refusals = [];
    private readonly ObjectReach unseen;

    public RouteMap(List<Route> routes, ObjectReach unseen)
    {
        this.unseen = unseen;
        Dictionary<(RouteKind, string), int> rows = [];
        foreach (Route route in routes)
        {
            switch (route.Kind)
            {
                case RouteKind.Refused:
                    refusals.Add(route);
                    break;
                case RouteKind.Unseen:
                    unseen.Add(route.Target, route.Reason!);
                    break;
                default:
                    int row = rows.GetValueOrDefault((route.Kind, route.Path));
                    rows[(route.Kind, route.Path)] = row + 1;
                    Add(route, NameOf(route.Path, row));
                    break;
            }
        }

        // A refusal that names no item goes too, if no item has its type.
        absent.UnionWith(routes.Where(route => route.Kind == RouteKind.Optional)
            .GroupBy(route => route.Path)
            .Where(column => column.All(route => route.Count == 0))
            .Select(column => column.Key));
    }

    /// <summary>Lists the parameters that exist, item by item, each with its place among the compiled ones.</summary>
    public List<(int Source, KernelParameter Parameter)> Resolve(IReadOnlyList<KernelParameter> compiled)
    {
        List<(int Source, KernelParameter Parameter)> resolved = [];
        foreach ((int source, KernelParameter parameter) in compiled.Index())
        {
            string name = NameOf(parameter.Name);
            if (absent.Count == 0 || !Prefixes(name).Any(absent.Contains))
            {
                resolved.Add((source, Identify(parameter, name)));
            }
        }

        return SharedLists.Refuse(items.Values.Any(rows => rows.Count > 0) ? ByItem(resolved) : resolved);
    }

    /// <summary>Columns come one after another, but the members of one item belong together.</summary>
    private static List<(int, KernelParameter)> ByItem(List<(int Source, KernelParameter Parameter)> resolved)
    {
        Dictionary<string, int> firstSeen = [];
        int[] Place((int Source, KernelParameter Parameter) each) =>
        [
            .. Prefixes(each.Parameter.Name).Reverse()
                .Select(prefix => firstSeen.TryAdd(prefix, each.Source) ? each.Source : firstSeen[prefix]),
        ];
        var byPlace = Comparer<int[]>.Create((one, other) => one.AsSpan().SequenceCompareTo(other));
        List<int[]> places = resolved.ConvertAll(Place);
        return [.. resolved.Zip(places).OrderBy(each => each.Second, byPlace).Select(each => each.First)];
    }

    /// <summary>Lists a name, and then the name of each thing around it, down to the empty one of the payoff.</summary>
    public static IEnumerable<string> Prefixes(string name)
    {
        for (int end = name.Length; end > 0; end = name.LastIndexOfAny(['.', '['], end - 1))
        {
            yield return name[..end];
        }

        yield return "";
    }

    private void Add(Route route, string name)
    {
        bool isItem = name != route.Path;
        if (route.Target is not null)
        {
            holders[name] = route;
        }
        else if (route.Count == 0 && (route.Kind == RouteKind.Optional || (route.Kind != RouteKind.List && isItem)))
        {
            absent.Add(name);
        }

        if (route.Kind == RouteKind.List)
        {
            items.TryAdd(route.Path + AnyIndex, []);
            items[route.Path + AnyIndex].AddRange(Enumerable.Range(0, route.Count).Select(index => $"{name}[{index}]"));
        }
    }

    private string NameOf(string path, int row) =>
        path.LastIndexOf(AnyIndex, StringComparison.Ordinal) is >= 0 and int at
            ? items[path[..(at + AnyIndex.Length)]][row] + path[(at + AnyIndex.Length)..]
            : path;

    /// <summary>A column is compiled as an array, so that <c>Legs[].Rate[2]</c> is <c>Legs[2].Rate</c>.</summary>
    private string NameOf(string compiled)
    {
        int last = compiled.LastIndexOf('[');
        return compiled.Contains(AnyIndex, StringComparison.Ordinal) && compiled is [.., not '[', ']']
            ? NameOf(compiled[..last], int.Parse(compiled.AsSpan()[(last + 1)..^1], CultureInfo.InvariantCulture))
            : compiled;
    }

    private KernelParameter Identify(KernelParameter compiled, string name)
    {
        string? reason = compiled.Unavailable
            ?? refusals.Find(refusal => Prefixes(compiled.Name).Contains(refusal.Path)).Reason;
        if (Prefixes(name).FirstOrDefault(holders.ContainsKey) is not { } around)
        {
            return new(WithoutCases(name), reason);
        }

        // An element is named with its array, since one array may serve as two different terms.
        (RouteKind kind, _, object? holder, _, _) = holders[around];
        string member = kind == RouteKind.List ? name[(around.LastIndexOf('.') + 1)..] : name[around.Length..];
        return new(WithoutCases(name), reason ?? unseen.ReasonFor(holder!))
        {
            Identity = new(holder!, WithoutCases(member.TrimStart('.'))),
        };
    }

    private static string WithoutCases(string name) =>
        name.Contains('#') ? string.Join('.', name.Split('.').Where(part => !part.StartsWith('#'))) : name;
}
