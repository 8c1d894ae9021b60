namespace PayoffDsl.Generator.Tests.Oracle.Linq;

/// <summary>The operators that LINQ has only for its own numbers. All others are the framework's.</summary>
public static class DualLinq
{
    public static Dual Sum(this IEnumerable<Dual> items) => items.Aggregate((Dual)0, (sum, item) => sum + item);

    public static Dual Sum<T>(this IEnumerable<T> items, Func<T, Dual> selector) => items.Select(selector).Sum();

    public static Dual Average(this IEnumerable<Dual> items) =>
        items.ToList() is { Count: > 0 } all ? all.Sum() / all.Count : throw new InvalidOperationException();

    public static Dual Average<T>(this IEnumerable<T> items, Func<T, Dual> selector) =>
        items.Select(selector).Average();
}
