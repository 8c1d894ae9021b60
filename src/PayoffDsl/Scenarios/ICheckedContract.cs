namespace PayoffDsl.Scenarios;

/// <summary>A contract of the catalogue, which checks its terms when it is put under a model.</summary>
internal interface ICheckedContract
{
    /// <summary>The number of assets that the contract is written on, or null if it takes all that there are.</summary>
    int? Assets => 1;

    /// <summary>Whether its levels are shares of today's spots, though it could have been given fixed ones.</summary>
    bool FollowsTheSpots => false;

    /// <summary>Whether its value may depend on the spots of dates before today.</summary>
    bool ReadsThePast => true;

    /// <summary>Whether its steps make no difference where the log prices are Brownian bridges between them.</summary>
    bool IsExactOnBridges => false;

    /// <summary>
    /// When it takes itself to start, and how to say otherwise. It is null if its terms leave no doubt.
    /// </summary>
    (double Time, string Advice)? Start => null;

    /// <summary>Throws an <see cref="ArgumentException"/> that names the first bad term.</summary>
    void Check(Setting setting);

    /// <summary>Returns it with dates about the times at which a market changes abruptly, if it needs them.</summary>
    IContract Around(IEnumerable<double> changes) => (IContract)this;
}
