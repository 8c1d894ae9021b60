namespace PayoffDsl.Scenarios;

/// <summary>Finds which parameters of several kernels are one number.</summary>
internal static class SameNumbers
{
    /// <summary>Returns for each parameter the first that shared names and identities link it to.</summary>
    /// <param name="parameters">The parameters.</param>
    /// <param name="otherNames">More names, each with the index of the parameter that it means.</param>
    public static int[] Group(IReadOnlyList<KernelParameter> parameters, IReadOnlyDictionary<string, int> otherNames)
    {
        int[] earlier = [.. Enumerable.Range(0, parameters.Count)];
        int First(int index) => earlier[index] == index ? index : earlier[index] = First(earlier[index]);
        Dictionary<object, int> known = otherNames.ToDictionary(object (each) => each.Key, each => each.Value);
        foreach ((int index, KernelParameter parameter) in parameters.Index())
        {
            object[] keys = parameter.Identity is { } identity ? [parameter.Name, identity] : [parameter.Name];
            foreach (object key in keys)
            {
                known.TryAdd(key, index);
                (int one, int other) = (First(index), First(known[key]));
                earlier[Math.Max(one, other)] = Math.Min(one, other);
            }
        }

        return [.. Enumerable.Range(0, earlier.Length).Select(First)];
    }
}
