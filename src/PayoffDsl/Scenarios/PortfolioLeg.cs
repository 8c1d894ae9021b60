namespace PayoffDsl.Scenarios;

/// <summary>One contract of a portfolio, and its part of the portfolio's scenario.</summary>
/// <param name="Weight">How many are held.</param>
/// <param name="Contract">The contract.</param>
/// <param name="Dates">Its dates.</param>
/// <param name="Places">The index of each of those among the portfolio's.</param>
/// <param name="Normals">Which of the portfolio's extra normals are its own.</param>
internal sealed record PortfolioLeg(double Weight, IContract Contract, double[] Dates, int[] Places, Range Normals);
