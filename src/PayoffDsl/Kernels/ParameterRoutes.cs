using System.ComponentModel;
using PayoffDsl.Kernels;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: turns a kernel's compiled parameters into its Greeks. It
/// numbers the items of lists, and makes one Greek of a number that is reached by two routes.
/// </summary>
/// <remarks>
/// A path is a Greek's name with <c>[]</c> for each index of a list of records. It is added once for each item.
/// A part such as <c>#1</c> stands for one of the types that an object may have, and is left out of the name.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ParameterRoutes
{
    /// <summary>The last part of a name that stands for all the Greeks of a leg.</summary>
    internal const string Everything = "*";

    private readonly List<Route> routes = [];
    private Lanes[] compiledSums = [];
    private double[] compiledSteps = [];

    // For each compiled parameter, the Greek that it adds to, or -1.
    private int[]? targets;
    private int listedCount;

    /// <summary>Whether <see cref="Describe"/> has been called since the routes were last cleared.</summary>
    public bool IsDescribed => targets is not null;

    /// <summary>Where the kernel puts the running sums of its compiled parameters.</summary>
    public Span<Lanes> CompiledSums => compiledSums;

    /// <summary>For each name of a Greek, also a second one that is not listed, its place in the list.</summary>
    internal Dictionary<string, int> Places { get; } = [];

    /// <summary>What unseen code can reach.</summary>
    internal ObjectReach Unseen { get; private set; } = new();

    /// <summary>Forgets the routes.</summary>
    public void Clear()
    {
        routes.Clear();
        targets = null;
    }

    /// <summary>Adds an object whose members are parameters.</summary>
    public void AddObject(string path, object? target) => routes.Add(new(RouteKind.Object, path, target));

    /// <summary>Adds an array or a list, with its length if paths go through its items.</summary>
    public void AddList(string path, object? list, int count = 0) => routes.Add(new(RouteKind.List, path, list, count));

    /// <summary>Adds a nullable member of an item, or a type of an object, with Greeks only if it is there.</summary>
    public void AddOptional(string path, bool hasValue) =>
        routes.Add(new(RouteKind.Optional, path, null, hasValue ? 1 : 0));

    /// <summary>Adds an object that reaches the price with no derivative, as does then all that it holds.</summary>
    public void AddUnseen(object? target, string reason) => routes.Add(new(RouteKind.Unseen, "", target, 0, reason));

    /// <summary>Refuses the Greeks in a member.</summary>
    public void Refuse(string path, string reason) => routes.Add(new(RouteKind.Refused, path, null, 0, reason));

    /// <summary>Lists the Greeks, in the order that <see cref="Collect"/> writes them.</summary>
    public IReadOnlyList<KernelParameter> Describe(IReadOnlyList<KernelParameter> compiled)
    {
        List<KernelParameter> listed = [];
        Dictionary<ParameterIdentity, int> known = [];
        (targets, compiledSums) = ([.. compiled.Select(_ => -1)], new Lanes[compiled.Count]);
        Places.Clear();
        Unseen = new();
        foreach ((int source, KernelParameter parameter) in new RouteMap(routes, Unseen).Resolve(compiled))
        {
            if (parameter.Identity is { } identity && !known.TryAdd(identity, listed.Count))
            {
                int first = targets[source] = known[identity];
                listed[first] = listed[first] with { Unavailable = listed[first].Unavailable ?? parameter.Unavailable };
            }
            else
            {
                targets[source] = listed.Count;
                listed.Add(parameter);
            }

            Places[parameter.Name] = targets[source];
        }

        listedCount = listed.Count;
        return listed;
    }

    /// <summary>Overwrites each Greek's sums with the total of its compiled parameters'.</summary>
    public void Collect(Span<Lanes> sums)
    {
        sums[..listedCount].Clear();
        for (int source = 0; source < targets!.Length; source++)
        {
            if (targets[source] >= 0)
            {
                sums[targets[source]] += compiledSums[source];
            }
        }
    }

    /// <summary>Returns a step for each compiled parameter: that of its Greek.</summary>
    public Span<double> Spread(ReadOnlySpan<double> steps)
    {
        double[] listed = steps.ToArray();
        return compiledSteps = Array.ConvertAll(targets!, target => target < 0 ? 0 : listed[target]);
    }

    /// <summary>Gives each Greek what the kernel has left in place of its compiled parameter's step.</summary>
    public void Gather(Span<double> values)
    {
        foreach ((int source, int target) in targets!.Index().Where(each => each.Item >= 0))
        {
            values[target] = compiledSteps[source];
        }
    }
}
