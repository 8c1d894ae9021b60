namespace PayoffDsl.Generator.Analysis;

/// <summary>Refuses the Greeks that a <see cref="BoundFallback"/> hides, in only those runs that make it.</summary>
internal sealed class FallbackRefusals(Block routine, BoundBody body, IReadOnlyList<Storage> storages)
{
    private readonly List<(string Condition, GreekAvailability Availability)> fallbacks =
    [
        .. body.Fallbacks.GroupBy(fallback => fallback.Condition, fallback => fallback.Subject)
            .Select(calls => (calls.Key, new GreekAvailability(routine, call => calls.Contains(call.Subject)))),
    ];

    /// <summary>Returns why some run may lack a storage's derivative.</summary>
    public string? Reason(Storage storage) =>
        fallbacks.Select(each => each.Availability.Reason(storage)).FirstOrDefault(reason => reason is not null);

    /// <param name="greeks">The Greeks as they are when no fallback is made.</param>
    public IEnumerable<BoundRoute> Routes(IReadOnlyList<Greek> greeks) =>
        from fallback in fallbacks
        from route in Refusals(fallback.Availability, greeks).Concat(body.Routes.Where(route =>
            route.Unseen is { } held && fallback.Availability.Reason(storages[held]) is not null))
        select route with { Condition = fallback.Condition };

    private IEnumerable<BoundRoute> Refusals(GreekAvailability availability, IReadOnlyList<Greek> greeks) =>
        from hidden in availability.Describe(body, storages)
        where hidden.Unavailable is not null
            && greeks.Any(greek => greek.Name == hidden.Name && greek.Unavailable is null)
        select new BoundRoute($"Refuse({Literals.Quote(hidden.Name)}, {Literals.Quote(hidden.Unavailable!)})", new([]));
}
