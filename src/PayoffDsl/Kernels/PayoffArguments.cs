namespace PayoffDsl.Kernels;

/// <summary>Checks the buffers that callers pass to <see cref="IPayoff"/>.</summary>
internal static class PayoffArguments
{
    public static void CheckDraw(int dimension, ReadOnlySpan<double> z) => CheckRows(z.Length, 1, dimension, nameof(z));

    public static void CheckGradient(int dimension, ReadOnlySpan<double> z, ReadOnlySpan<double> gradient)
    {
        CheckDraw(dimension, z);
        CheckRows(gradient.Length, 1, dimension, nameof(gradient));
        CheckApart(gradient, nameof(gradient), z, nameof(z));
    }

    public static void CheckBatch(int dimension, ReadOnlySpan<double> draws, ReadOnlySpan<double> values)
    {
        CheckRows(draws.Length, values.Length, dimension, nameof(draws));
        CheckApart(values, nameof(values), draws, nameof(draws));
    }

    public static void CheckBatch(
        int dimension, ReadOnlySpan<double> draws, ReadOnlySpan<double> values, ReadOnlySpan<double> gradients)
    {
        CheckBatch(dimension, draws, values);
        CheckRows(gradients.Length, values.Length, dimension, nameof(gradients));
        CheckApart(gradients, nameof(gradients), draws, nameof(draws));
        CheckApart(gradients, nameof(gradients), values, nameof(values));
    }

    private static void CheckRows(int length, int rows, int dimension, string name)
    {
        long needed = (long)rows * dimension;
        if (length != needed)
        {
            string reason = name is "z" or "gradient"
                ? $"the payoff's Dimension is {dimension}"
                : $"values has length {rows} and the payoff's Dimension is {dimension}, so it needs {needed}";
            throw new ArgumentException($"{name} has length {length}, but {reason}.", name);
        }
    }

    private static void CheckApart(
        ReadOnlySpan<double> output, string name, ReadOnlySpan<double> other, string otherName)
    {
        if (output.Overlaps(other))
        {
            throw new ArgumentException($"{name} overlaps {otherName}. Pass a separate buffer for each.", name);
        }
    }
}
