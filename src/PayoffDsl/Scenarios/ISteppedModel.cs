namespace PayoffDsl;

/// <summary>A model whose time steps stand for continuous time, so that the engine removes their bias.</summary>
/// <remarks>
/// Take the normals in the order of time: the same number for each step, and then the same number, if any, for the
/// period as a whole. Two sizes of step can then follow one Brownian path. Another order is as right, but noisier.
/// </remarks>
public interface ISteppedModel : IModel
{
    /// <summary>Its steps. Each period between dates must take <see cref="TimeSteps.In(double)"/> of them.</summary>
    TimeSteps Steps { get; }

    /// <summary>Returns the same model on other steps.</summary>
    IModel WithSteps(TimeSteps steps);
}
