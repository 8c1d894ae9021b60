namespace PayoffDsl;

/// <summary>A contract whose equal steps stand for every moment, so that the engine removes their bias.</summary>
public interface ISteppedContract : IContract
{
    /// <summary>The number of steps. <see cref="Method.Auto"/> takes it as a first guess.</summary>
    int Steps { get; }

    /// <summary>Returns the same contract on another number of steps.</summary>
    IContract WithSteps(int steps);
}
