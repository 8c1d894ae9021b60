namespace PayoffDsl;

/// <summary>What turns a standard normal point into a sample with the payoff's mean. Every part is optional.</summary>
internal sealed record Transform
{
    public static Transform None { get; } = new();

    /// <summary>Makes each sample the mean over a point and its partner.</summary>
    public Pairing? Pairing { get; init; }

    public int PathsPerSample => Pairing is null ? 1 : 2;

    public string Describe(string points) => Pairing is null ? points : $"{points}, {Pairing.Description}";

    public void CheckDimension(int dimension)
    {
        if (Pairing?.Dimension is { } size && size != dimension)
        {
            throw new ArgumentException(
                $"The antithetic matrix is {size} by {size}, but the payoff's Dimension is {dimension}. " +
                "Use a matrix that was found for a payoff of this dimension.");
        }
    }
}
