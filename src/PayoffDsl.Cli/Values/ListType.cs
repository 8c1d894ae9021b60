using System.Collections.Immutable;

namespace PayoffDsl.Cli;

/// <summary>The kinds of list that a parameter may be.</summary>
internal static class ListType
{
    private static readonly Type[] Wrappers =
    [
        typeof(List<>), typeof(ImmutableArray<>), typeof(ReadOnlyMemory<>), typeof(Memory<>),
    ];

    private static readonly Type[] Spans = [typeof(ReadOnlySpan<>), typeof(Span<>)];

    /// <summary>Returns the type of a list's items, or null if the type is no list.</summary>
    public static Type? ItemOf(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.GenericTypeArguments is [{ IsByRefLike: false } item]
            && (IsOneOf(type, Wrappers) || IsOneOf(type, Spans) || type.IsAssignableFrom(item.MakeArrayType())) ? item
        : null;

    /// <summary>The number of indices that reach one value: 0 for a scalar, and 2 for any kind of matrix.</summary>
    public static int Depth(Type type) =>
        ItemOf(type) is { } item ? (type.IsArray ? type.GetArrayRank() : 1) + Depth(item) : 0;

    public static Type ScalarOf(Type type) =>
        (Nullable.GetUnderlyingType(type) ?? ItemOf(type)) is { } inner ? ScalarOf(inner) : type;

    /// <summary>Returns the items as the given type. A span, which cannot be boxed, stays an array.</summary>
    public static object Wrap(Type type, Array items) =>
        !IsOneOf(type, Wrappers) ? items
        : type.GetGenericTypeDefinition() == typeof(ImmutableArray<>)
            ? typeof(ListType).GetMethod(nameof(Freeze))!.MakeGenericMethod(type.GenericTypeArguments)
                .Invoke(null, [items])!
        : Activator.CreateInstance(type, [items])!;

    public static ImmutableArray<T> Freeze<T>(T[] items) => [.. items];

    private static bool IsOneOf(Type type, Type[] definitions) =>
        type.IsGenericType && definitions.Contains(type.GetGenericTypeDefinition());
}
