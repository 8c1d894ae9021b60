namespace PayoffDsl.Pricing.Engine;

/// <summary>What a sampler has found.</summary>
/// <param name="Price">The mean of the samples.</param>
/// <param name="StandardError">Its error.</param>
/// <param name="Samples">Their number.</param>
/// <param name="CrudeVariance">The variance of the payoff on one plain draw.</param>
/// <param name="DegreesOfFreedom">Those of the error.</param>
internal sealed record Summary(
    double Price, double StandardError, long Samples, double CrudeVariance, long DegreesOfFreedom)
{
    /// <summary>One for each of the kernel's parameters, once a run that takes them is complete.</summary>
    public Greek[] Greeks { get; init; } = [];

    /// <summary>Null unless the samples were Sobol points.</summary>
    public ScrambleErrors? Scrambles { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>Set only by a run that gave up, whose figures are unchecked: its forecast of the samples.</summary>
    public double? SamplesNeeded { get; init; }

    /// <summary>Whether the payoff is constant but for rounding.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether it has a warning that is owed to a peak of the payoff beyond the plan's reach.</summary>
    public bool HasFarPeak { get; init; }

    /// <summary>The numbers of the Greeks whose variance a few paths make.</summary>
    public int[] DominatedGreeks { get; init; } = [];
}

/// <summary>Is told the result so far, and the share of the work that is done.</summary>
internal delegate void SamplerProgress(Summary soFar, double fraction);
