namespace PayoffDsl.Cli;

/// <summary>Says in words what the best method did, and why that helps this payoff.</summary>
internal static class Winner
{
    // By the words of a plan's own description.
    private static readonly (string Word, string Meaning)[] Meanings =
    [
        ("Sobol", "Sobol points fill the space of draws more evenly than random ones, so the error falls faster than "
            + "the square root of the samples. They are scrambled several times, and the spread between the scrambles "
            + "is the error bar."),
        ("conditioned", "Each path is steered past the levels at which the contract ends, and the endings are paid at "
            + "their exact chances. That takes the jumps out of the payoff."),
        ("rotat", "A pilot found the few directions in which the payoff changes most, and the draws are turned so that "
            + "the most even coordinates lie along them."),
        ("shift", "The draws are moved to where the payoff pays, and weighted so that the price stays unbiased."),
        ("widen", "The draws are spread out to reach rare outcomes, and weighted so that the price stays unbiased."),
        ("gather", "The points are gathered where the payoff jumps."),
        ("regions", "The payoff has several far regions, and the draws are shared among them."),
        ("mirror", "Each draw is paired with its opposite, which cancels the part of the payoff that is linear."),
        ("antithetic", "Each draw z is paired with A*z, for a matrix that makes the two payoffs offset each other."),
        ("dynamic", "Each draw is paired by a matrix that is improved while the run goes on."),
        ("control", "A fitted approximation with a known mean is subtracted, so only what it misses is sampled."),
        ("crude", "Plain random draws: no other method had a smaller error here."),
    ];

    public static string Explain(Comparison comparison)
    {
        MethodResult best = comparison.Best;
        string plan = $"{best.Estimate.Plan}";
        List<string> points =
        [
            .. best.Name == "auto"
                ? ["Auto raced several ways of sampling on a pilot, and priced with the best."]
                : (string[])[],
            .. Meanings.Where(each => $"{best.Name} {plan}".Contains(each.Word, StringComparison.OrdinalIgnoreCase))
                .Select(each => each.Meaning),
        ];
        if (best != comparison.Results[0] && double.IsFinite(best.Estimate.Gain))
        {
            points.Add($"For the same error, plain draws need {Figures.Gain(best.Estimate.Gain)} as many evaluations.");
        }

        if (comparison.Results.Where(each => each.Estimate.Warnings.Count == 0).MinBy(each => each.Cost) is { } quickest
            && quickest.Cost < best.Cost)
        {
            points.Add($"With time counted too, {quickest.Name} was ahead at this budget.");
        }

        return Page.Section(
            "winner",
            $"Why {best.Name} won",
            $"It has the smallest error of the methods with no warning, or failing those of all. Its plan: {plan}.",
            Page.List(points));
    }
}
