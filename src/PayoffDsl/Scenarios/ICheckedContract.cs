namespace PayoffDsl.Scenarios;

/// <summary>A contract of the catalogue, which checks its terms when it is put under a model.</summary>
internal interface ICheckedContract
{
    /// <summary>The number of assets that the contract is written on, or null if it takes all that there are.</summary>
    int? Assets => 1;

    /// <summary>Whether its levels are shares of today's spots, though it could have been given fixed ones.</summary>
    bool FollowsTheSpots => false;

    /// <summary>Whether its steps make no difference where the log prices are Brownian bridges between them.</summary>
    bool IsExactOnBridges => false;

    /// <summary>Throws an <see cref="ArgumentException"/> that names the first bad term.</summary>
    /// <param name="assets">The number of the model's assets.</param>
    void Check(int assets);
}
