namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// Removes exits that only skip the rest of their region, by moving that rest into the other side of their branch.
/// <c>if (x) return a; return b;</c> becomes a plain <c>if</c> and <c>else</c>, with no flag.
/// </summary>
internal static class TailExits
{
    // Each exit removed nests the rest one level deeper. Past this they keep their flags.
    private const int DeepestNesting = 24;

    public static EquatableArray<BoundStatement> Remove(IReadOnlyList<BoundStatement> body, int label, int depth = 0)
    {
        for (int i = 0; i < body.Count; i++)
        {
            if (body[i] == new BoundExit(label))
            {
                return body.Take(i).ToEquatable();
            }

            if (body[i] is BoundIf branch && depth < DeepestNesting
                && (i == body.Count - 1 || AlwaysExits(branch.Then, label) || AlwaysExits(branch.Else, label)))
            {
                EquatableArray<BoundStatement> Side(EquatableArray<BoundStatement> side) =>
                    Remove(AlwaysExits(side, label) ? side : [.. side, .. body.Skip(i + 1)], label, depth + 1);
                var last = new BoundIf(branch.Condition, Side(branch.Then), Side(branch.Else));
                return body.Take(i).Append(last).ToEquatable();
            }
        }

        return body.ToEquatable();
    }

    private static bool AlwaysExits(EquatableArray<BoundStatement> body, int label) => body.Count > 0
        && (body[^1] is BoundIf branch
            ? AlwaysExits(branch.Then, label) && AlwaysExits(branch.Else, label)
            : body[^1] == new BoundExit(label));
}
