namespace PayoffDsl;

/// <summary>The matrix that a search found. Its variances are measured on draws that the search never saw.</summary>
public sealed record AnnealingResult
{
    /// <summary>The matrix, for <c>Method.Antithetic</c>.</summary>
    public required Antithetic Antithetic { get; init; }

    /// <summary>The variance of the mean of f(z) and f(Az).</summary>
    public required double Variance { get; init; }

    /// <summary>The variance of f(z). A pair takes two evaluations, so it gains only below half of this.</summary>
    public required double CrudeVariance { get; init; }

    /// <summary>The variance of the mean of f(z) and f(-z).</summary>
    public required double MirrorVariance { get; init; }

    /// <summary>
    /// The variance that no pairing of any kind can beat. An orthogonal matrix cannot always reach it.
    /// </summary>
    public required double VarianceBound { get; init; }

    /// <summary>Whether a pair has at least 2% less variance than the mean of two independent draws.</summary>
    public bool Helps => Variance < 0.49 * CrudeVariance;

    /// <summary>Every call of the payoff, the measurements included.</summary>
    public required long Evaluations { get; init; }

    /// <summary>The search's progress, from its start to the result.</summary>
    public required IReadOnlyList<AnnealingProgress> Trace { get; init; }

    /// <summary>What to know before using the matrix.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of the <see cref="Notices"/> that are reasons for doubt.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}
