namespace PayoffDsl.Kernels;

internal enum RouteKind
{
    Object,
    List,
    Optional,
    Unseen,
    Refused,
}

/// <summary>One thing that generated code has told <see cref="ParameterRoutes"/>.</summary>
internal readonly record struct Route(
    RouteKind Kind, string Path, object? Target, int Count = 0, string? Reason = null);
