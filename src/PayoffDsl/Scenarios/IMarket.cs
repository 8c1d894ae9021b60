namespace PayoffDsl.Scenarios;

/// <summary>A model with a calendar and a past, so that a contract's dates may be before today.</summary>
internal interface IMarket
{
    /// <summary>Returns it for one contract.</summary>
    /// <exception cref="ArgumentException">It lacks something that the contract needs.</exception>
    IDatedModel For(IContract contract, double[] dates);

    /// <summary>Lists, in order, the times up to one at which a dividend falls or a smile's period ends.</summary>
    IEnumerable<double> Breaks(double last);
}

/// <summary>
/// A market for one contract. Its Greeks have their whole names, and the contract's give way to them.
/// </summary>
internal interface IDatedModel : IModel, IShippedModel, IMarket
{
    /// <summary>Lists what every result under it should say, given the contract and all its legs.</summary>
    IEnumerable<Notice> Notices(IEnumerable<IContract> parts);

    /// <summary>Lists the times to which it takes a step, though the contract has no date there.</summary>
    IEnumerable<double> Stops();

    /// <summary>
    /// Null if it writes shocks. Otherwise a changed draw does more than scale the later spots, so it must be
    /// <see cref="Surviving"/>, and this is about the sum of its assets' log variances to the last date.
    /// </summary>
    double? VarianceUnderSmiles { get; }

    /// <summary>
    /// Returns it conditioned on some endings, with one more normal after its own, and with a Greek for each of their
    /// levels after its own. That normal picks the ending to take, or at infinity takes none.
    /// </summary>
    IModel Surviving(EndingTable endings);
}
