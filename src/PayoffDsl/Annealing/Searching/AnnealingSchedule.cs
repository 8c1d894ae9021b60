namespace PayoffDsl;

/// <summary>
/// How the step and the heat fall. Below, b is <see cref="AnnealingOptions.StepSize"/>, γ is
/// <see cref="AnnealingOptions.StepExponent"/> and d is <see cref="AnnealingOptions.Heat"/>.
/// </summary>
public enum AnnealingSchedule
{
    /// <summary>
    /// The default search. It races many starts in both components of the group, anneals the best with normalised
    /// steps, stops once little is left to gain, and is never worse than -I.
    /// </summary>
    Adaptive,

    /// <summary>Steps of b / n^γ with no heat, for γ above 1/2 and at most 1.</summary>
    RobbinsMonro,

    /// <summary>
    /// The paper's main theorem: steps of b / n^γ at a heat of d / ((1 - γ) ln n), for γ between 0 and 1.
    /// </summary>
    FangGongQian,

    /// <summary>Steps of b / n at a heat of d / ln ln n.</summary>
    GelfandMitter,

    /// <summary>
    /// The diffusion on the group of Baudoin, Hairer and Teichmann, in time steps of b at a heat of d / ln(e + t). Its
    /// objective is the average over one fixed sample of <see cref="AnnealingOptions.BatchSize"/> pairs.
    /// </summary>
    Continuous,
}
