using System.Runtime.CompilerServices;

namespace PayoffDsl.Annealing.Searching;

/// <summary>The length of one walk, and its step and heat at each iteration.</summary>
/// <param name="Schedule">The form of the step and the heat.</param>
/// <param name="Steps">The number of steps.</param>
/// <param name="Pairs">The pairs behind each.</param>
/// <param name="StepSize">The factor on the step.</param>
/// <param name="Heat">The factor on the heat.</param>
/// <param name="Exponent">The power at which the steps shrink.</param>
/// <param name="ObjectiveScale">The factor on the standardised objective.</param>
internal readonly record struct Cooling(
    AnnealingSchedule Schedule,
    int Steps,
    int Pairs,
    double StepSize,
    double Heat,
    double Exponent = 0,
    double ObjectiveScale = 1)
{
    /// <summary>Whether the chart moves with the matrix, so that each step starts from its origin.</summary>
    public bool Recentres => Schedule is AnnealingSchedule.Adaptive or AnnealingSchedule.Continuous;

    public static Cooling Of(AnnealingOptions options, double variance)
    {
        double scale = options.Normalize ? 1 : variance, heat = options.Heat * scale;
        return new Cooling(
            options.Schedule, options.Iterations, options.BatchSize, options.StepSize, heat, options.Exponent, scale);
    }

    /// <summary>A step moves by <c>-Rate</c> times the gradient, plus noise of variance <c>Rate * Heat</c>.</summary>
    /// <param name="step">Counts from zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Rate, double Heat) At(int step)
    {
        // The paper's n starts where its logarithms are positive.
        double left = 1 - ((double)step / Steps);
        return Schedule switch
        {
            AnnealingSchedule.RobbinsMonro => (StepSize / Math.Pow(step + 1.0, Exponent), 0),
            AnnealingSchedule.FangGongQian =>
                (StepSize / Math.Pow(step + 2.0, Exponent), Heat / ((1 - Exponent) * Math.Log(step + 2.0))),
            AnnealingSchedule.GelfandMitter => (StepSize / (step + 3.0), Heat / Math.Log(Math.Log(step + 3.0))),

            // The drift is half the gradient, so a time step dt has a rate of dt / 2 and noise of variance heat * dt.
            AnnealingSchedule.Continuous => (StepSize / 2, 2 * Heat / Math.Log(Math.E + (step * StepSize))),
            _ => (StepSize * left * left, Heat * left * left),
        };
    }
}
