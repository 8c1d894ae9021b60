namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>
/// Collects what only a run can know about the Greeks: the lengths of lists, which routes lead to one object, and the
/// objects' exact types. A type for which none of that can matter gets no routes.
/// </summary>
internal sealed class RouteList(Parameters parameters, SourceReader source, DeclarationKind kind)
{
    private readonly List<BoundRoute> routes = [];
    private readonly List<MemberPath> holders = [];
    private bool isNeeded;

    /// <summary>The library documents its own terms by name, and each is a Greek whatever arrays they share.</summary>
    private bool FindsSharing => source.Compilation.Assembly.GetTypeByMetadataName("PayoffDsl.PayoffAttribute") is null;

    public void AddObject(MemberPath path)
    {
        if (path.Type.IsReferenceType && FindsSharing)
        {
            holders.Add(path);
            routes.Add(Route(path, "AddObject", path.Code));
        }
    }

    public void AddList(MemberPath path)
    {
        // The rows of a jagged array are copied end to end, but each may be an array that is held elsewhere too.
        bool hasRows = FindsSharing && !path.IsInList && path.Type.IsJagged();
        bool namesItems = path.IsTable || path.IsInList || hasRows;
        if (namesItems || FindsSharing)
        {
            holders.Add(path);
            isNeeded |= namesItems;
            string list = FindsSharing ? Reference(path) : "null";
            routes.Add(Route(path, "AddList", namesItems ? $"{list}, {path.Count}" : list));
        }

        if (hasRows)
        {
            MemberPath row = Parameters.Items(path);
            row.GreekName = path.GreekName + "[]";
            routes.Add(Route(row, "AddList", row.Code));
        }
    }

    public void AddOptional(MemberPath path)
    {
        if (path.IsInList && path.Type.IsNullable())
        {
            routes.Add(Route(path, "AddOptional", path.Code + " is not null"));
        }
    }

    /// <summary>Notes members that are there only if their object passes a test of its type.</summary>
    public void AddCase(MemberPath path, string test)
    {
        isNeeded = true;
        routes.Add(Route(path, "AddOptional", test));
    }

    /// <summary>Notes an object that a constructor computed something from. Other routes may reach it.</summary>
    public void AddSource(MemberPath path, string reason)
    {
        if (path.Type.IsReferenceType && path.GreekName is not null && FindsSharing)
        {
            routes.Add(Unseen(path, $"{BoundGreek.WithoutCases(path.GreekName)} reaches it too, and {reason}"));
            isNeeded = true;
        }
    }

    public void Refuse(MemberPath holder, string condition, string name, string reason)
    {
        isNeeded = true;
        string call = $"Refuse({Literals.Quote(name)}, {Literals.Quote(reason)})";
        routes.Add(new BoundRoute(call, holder.Loops) { Condition = condition });
    }

    public EquatableArray<BoundRoute> Finish(bool hasLegs)
    {
        List<BoundRoute> unseen =
        [
            .. parameters.Opaques
                .Where(each => each.Value.Member is not null && !each.Value.Type.IsUnmanagedType && holders.Count > 0)
                .Select(each => Unseen(each.Value, WhyUnseen(each.Value)) with { Unseen = each.Key }),
            .. parameters.Statics
                .Where(path => holders.Count > 0 && (path.Children.Count > 0 || path.Type.ItemType() is not null))
                .Where(path => path.Type.IsReferenceType || path.Type.IsImmutableArray())
                .Select(path => Unseen(path, $"the payoff also reads it through {path.Description}, which is static")),
        ];

        // A contract and its model may share anything. A payoff's own object can be reached again only from another.
        List<MemberPath> held = holders.FindAll(path => path != parameters.Root);
        bool mayShare = held.Count > (kind == DeclarationKind.Payoff ? 1 : 0)
            || held.Any(path => path.Type.ItemType() is null);
        bool isUsed = isNeeded || hasLegs || (FindsSharing && (mayShare || unseen.Count > 0));
        return (isUsed ? routes.Concat(FindsSharing ? unseen : []) : []).ToEquatable();
    }

    private static string WhyUnseen(MemberPath path) =>
        $"{path.Description} holds the same object, and code that the compiler cannot see into reads it there";

    private static string Reference(MemberPath path) => path.Type.IsImmutableArray()
        ? $"global::System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsArray({path.Value})"
        : path.Code;

    private static BoundRoute Route(MemberPath path, string method, string arguments) =>
        new($"{method}({Literals.Quote(path.GreekName!)}, {arguments})", path.Loops);

    private static BoundRoute Unseen(MemberPath path, string reason) =>
        new($"AddUnseen({Reference(path)}, {Literals.Quote(reason)})", path.Loops);
}
