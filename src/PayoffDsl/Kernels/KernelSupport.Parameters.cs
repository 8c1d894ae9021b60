namespace PayoffDsl;

// Naming the parameters, and handing over their running sums.
public static partial class KernelSupport
{
    /// <summary>Names each element of an array parameter, row by row.</summary>
    public static IEnumerable<KernelParameter> Elements(string name, string? unavailable, params int[] extents)
    {
        IEnumerable<string> indices = [""];
        foreach (int extent in extents)
        {
            indices = indices.SelectMany(prefix => Enumerable.Range(0, extent).Select(index => $"{prefix},{index}"));
        }

        return indices.Select(index => new KernelParameter($"{name}[{index[1..]}]", unavailable));
    }

    /// <summary>Names each element of a jagged array parameter, given where its rows start.</summary>
    public static IEnumerable<KernelParameter> Rows(string name, string? unavailable, int[] starts) =>
        Enumerable.Range(0, starts.Length - 1)
            .SelectMany(row => Elements($"{name}[{row}]", unavailable, starts[row + 1] - starts[row]));

    /// <summary>Moves running sums to the front of the output, and returns the rest of it.</summary>
    public static Span<Lanes> Drain(Span<Lanes> source, Span<Lanes> output)
    {
        source.CopyTo(output);
        source.Clear();
        return output[source.Length..];
    }

    /// <summary>As <see cref="Drain"/>, but leaves the sums for a later entry of the same parameter.</summary>
    public static Span<Lanes> Share(ReadOnlySpan<Lanes> source, Span<Lanes> output)
    {
        source.CopyTo(output);
        return output[source.Length..];
    }

    /// <summary>Adds steps to some parameters, writes the sums in their place, and returns the rest.</summary>
    public static Span<double> Move(Span<double> parameters, Span<double> steps)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            steps[i] = parameters[i] += steps[i];
        }

        return steps[parameters.Length..];
    }

    /// <summary>Writes zeros, for parameters that have no effect, and returns the rest of the output.</summary>
    public static Span<Lanes> Skip(int count, Span<Lanes> output)
    {
        output[..count].Clear();
        return output[count..];
    }
}
