namespace PayoffDsl.Scenarios;

/// <summary>A model with a calendar and a past, so that a contract's dates may be before today.</summary>
internal interface IMarket
{
    /// <summary>Returns it for one contract.</summary>
    /// <exception cref="ArgumentException">It lacks something that the contract needs.</exception>
    IDatedModel For(IContract contract, double[] dates);
}

/// <summary>
/// A market for one contract. Its Greeks have their whole names, and the contract's give way to them.
/// </summary>
internal interface IDatedModel : IModel, IShippedModel, IMarket
{
    /// <summary>What every result under it should say.</summary>
    IReadOnlyList<Notice> Notices { get; }

    /// <summary>Lists the times to which it takes a step, though the contract has no date there.</summary>
    IEnumerable<double> Stops();
}
