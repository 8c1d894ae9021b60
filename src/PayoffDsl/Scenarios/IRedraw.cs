namespace PayoffDsl.Scenarios;

/// <summary>
/// A model's importance sampling for its own Greeks, where rare paths have such large derivatives that they make up
/// much of the mean.
/// </summary>
internal interface IRedraw
{
    /// <summary>Whether the Greek in one of the model's parameters needs it.</summary>
    bool Serves(string parameter);

    /// <summary>Lists the normals that move the state, in which a path may be very steep.</summary>
    IEnumerable<int> StateNormals(double[] dates);

    /// <summary>Follows a parameter of the model to a new value.</summary>
    void Move(string parameter, double value);

    /// <summary>Replaces one group's draws, and returns the weights that keep every mean as it was.</summary>
    Lanes Apply(ReadOnlySpan<double> dates, Span<Lanes> z);
}
