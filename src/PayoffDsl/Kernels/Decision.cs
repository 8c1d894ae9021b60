using PayoffDsl.Pricing;

namespace PayoffDsl.Kernels;

/// <summary>One comparison or rounding, as a group of paths made it.</summary>
internal struct Decision
{
    /// <summary>The difference of the two sides, or the number that is rounded. NaN if the kernel gives none.</summary>
    public Lanes Margin;

    /// <summary>The result of the rounding, or 1 where the comparison held and 0 where it did not.</summary>
    public Lanes Outcome;

    /// <summary>Its place and text in the user's source.</summary>
    public string Site;

    /// <summary>A bit for each lane that made it.</summary>
    public int Made;

    /// <summary>A bit for each lane that made it, as the next lane did, but with another outcome.</summary>
    public int Flips;

    public bool IsRounding;

    /// <summary>Whether it is a choice to stop, at which the payoff is never taken to jump.</summary>
    public readonly bool IsQuestion => Site == DecisionLog.QuestionSite;
}
