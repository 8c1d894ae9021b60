namespace PayoffDsl;

/// <summary>One point of a search's trace.</summary>
/// <param name="Iteration">The steps taken so far, over all starts.</param>
/// <param name="Evaluations">The calls of the payoff so far.</param>
/// <param name="Variance">The pair variance of the matrix then in the lead, measured on a small sample.</param>
public readonly record struct AnnealingProgress(int Iteration, long Evaluations, double Variance);
