using PayoffDsl.Pricing;
using PayoffDsl.Sampling;
using PayoffDsl.Stepping;
using static System.FormattableString;

namespace PayoffDsl.Multilevel;

/// <summary>Prices a payoff on its own time steps, and warns of a bias beyond its error bar.</summary>
internal sealed class OwnSteps(Ladder ladder, Valuation valuation)
{
    // The look starts small and grows until the answer is clear. It costs at most the first share of the run, or the
    // second while a bias seems likely.
    private const long FirstSamples = 256, Growth = 4;
    private const double UsualBudget = 0.25, BudgetIfSuspect = 2;

    // In errors of the measured bias: enough to suspect it, to rule it out, and to warn of one among many figures.
    private const double Suspect = 1.5, Clear = 2, Certain = 3.5;

    // As a share of a figure, a difference between two sizes of step that may be rounding.
    private const double Rounding = 1e-12;

    private readonly Differences differences = new(ladder, valuation);

    // The fit is on the last two differences that lead up to the payoff's own steps, if it has longer ones.
    private readonly Extrapolation law =
        new(ladder.Order, ladder.OwnLevel < 0.5 ? 1 : Math.Max(2, (int)ladder.OwnLevel - 1), ladder.Usual);

    private string Advice =>
        ladder.HasSilentModel ? "Make the model an ISteppedModel, and Method.Auto removes the bias."
        : valuation.Options.Method is AutoMethod or MultilevelMethod
            ? "Leave the model's steps unset, and Method.Auto removes the bias."
        : "Method.Auto removes the bias, unless you have set the model's steps.";

    public Reading Price(IPayoff payoff)
    {
        valuation.NextEndsAt(1 / (1 + UsualBudget));
        Reading found = valuation.Take(payoff, valuation.Options);
        differences.Follow(found.Price.Plan, payoff);
        (Notice[] ofPrice, Notice[] ofGreeks) = Look(found);
        Estimate price = found.Price with { Evaluations = valuation.Evaluations };
        price = price.With([.. price.Notices, .. ofPrice]);
        return new Reading(price, found.Risk?.Amended(price, (_, _) => default, ofGreeks));
    }

    private static double ErrorBar(Greek figure) => Math.Max(figure.StandardError, Rounding * Math.Abs(figure.Value));

    private (Notice[] OfPrice, Notice[] OfGreeks) Look(Reading found)
    {
        if (law.Fit > ladder.Last)
        {
            string cause = Invariant($"halving them would pass the limit of {KernelLimits.Dimension:N0} normals");
            return ([Unknown(cause, "Take fewer dates or assets.")], []);
        }

        try
        {
            Bias[] biases = Array.FindAll(Measure(found), bias => bias.IsBeyond(Certain));
            return (
                [.. biases.Where(each => each.Name is null).Select(OfPrice)],
                OfGreeks([.. biases.Select(each => each.Name).OfType<string>().Distinct()]));
        }
        catch (Exception error) when (error is NonFinitePayoffException || WideDraws.CanCause(error))
        {
            return ([Unknown("the payoff fails on other steps", "Price it on more steps to see the bias.")], []);
        }
    }

    private Bias[] Measure(Reading found)
    {
        (string? First, string? Second)[] figures =
        [
            (null, null), .. found.Risk?.Greeks.Keys.Select(name => (name, (string?)null)) ?? [],
            .. found.Risk?.SecondOrder.Keys ?? [],
        ];
        double spent = found.Price.Samples * Designer.Cost(ladder, ladder.OwnLevel);
        double each = law.Levels.Sum(level => Designer.CostOfDifference(ladder, level));
        for (long taken = 0, wanted = FirstSamples; ;)
        {
            Array.ForEach(law.Levels, level => differences.Add(level, wanted - taken));
            Bias[] biases = Array.ConvertAll(figures, figure => Of(found, figure.First, figure.Second));
            Bias[] open = Array.FindAll(biases, bias => bias.IsOpen);
            double budget = Array.Exists(open, bias => bias.IsBeyond(Suspect)) ? BudgetIfSuspect : UsualBudget;
            if (open.Length == 0 || budget * spent < 2 * wanted * each)
            {
                return biases;
            }

            (taken, wanted) = (wanted, (long)Math.Min(Growth * wanted, budget * spent / each));
        }
    }

    private Bias Of(Reading found, string? first, string? second) => new(
        second is null ? first : $"({first}, {second})",
        law.Levels.Select(level => differences.Pooled(level, first, second).Times(-law.Weight(level, ladder.OwnLevel)))
            .Aggregate(Greek.Sum),
        ErrorBar(found.Figure(first, second)));

    private Notice OfPrice(Bias bias) => new(
        NoticeKind.StepBias,
        Invariant($"The {ladder.OwnSteps} time step(s) bias the price by about {bias.Size.Value:G2}, ") +
        "which is beyond its error bar.",
        Advice);

    private Notice[] OfGreeks(string[] names)
    {
        string finding = Invariant($"The {ladder.OwnSteps} time step(s) bias the Greek in {GreekNames.List(names)} ");
        return names is []
            ? []
            : [new(NoticeKind.StepBias, finding + "beyond its error bar.", Advice) { Parameters = names }];
    }

    private Notice Unknown(string cause, string advice) => new(
        NoticeKind.StepBias,
        Invariant($"The bias of the {ladder.OwnSteps} time step(s) could not be measured, since {cause}."),
        advice);

    /// <summary>The bias of the price, or of a Greek that is named, beside that figure's own error.</summary>
    private readonly record struct Bias(string? Name, Greek Size, double ErrorBar)
    {
        public bool IsOpen => !IsBeyond(Certain) && Math.Abs(Size.Value) + (Clear * Size.StandardError) > ErrorBar;

        public bool IsBeyond(double errors) => Math.Abs(Size.Value) > Math.Max(ErrorBar, errors * Size.StandardError);
    }
}
