using PayoffDsl.Pricing;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl;

/// <summary>A way to draw the samples. Every method is unbiased; they differ in variance and in cost.</summary>
/// <remarks>A method is immutable, and can be shared between threads and payoffs.</remarks>
public abstract class Method
{
    private protected Method()
    {
    }

    /// <summary>Independent pseudo-random draws.</summary>
    public static Method Crude { get; } = new RandomMethod(Transform.None);

    /// <summary>Pairs each draw z with -z.</summary>
    public static Method Mirror { get; } = new RandomMethod(new Transform { Pairing = Pairing.Mirror });

    /// <summary>
    /// Shifts the draws by the mean that minimises the variance, and weights them to match. A pilot finds where the
    /// payoff pays, even when almost no plain draw does, and solves for the shift on its sample.
    /// </summary>
    public static Method ImportanceSampling { get; } = new ShiftMethod(byRobbinsMonro: false);

    /// <summary>
    /// As <see cref="ImportanceSampling"/>, with the shift found by Arouna's truncated Robbins-Monro iteration.
    /// </summary>
    public static Method RobbinsMonroImportanceSampling { get; } = new ShiftMethod(byRobbinsMonro: true);

    /// <summary>
    /// Scrambled Sobol points, with an error bar from independent scrambles. The samples are rounded down, by at most
    /// one part in 16, to give each scramble a power of two.
    /// </summary>
    public static Method Sobol { get; } = new SobolMethod(Transform.None);

    /// <summary>
    /// Fits shifts, rotations, pairs and control variates on a small pilot, races them on Sobol points, and prices
    /// with the winner. <see cref="Estimate.Plan"/> says what won.
    /// </summary>
    public static Method Auto { get; } = new AutoMethod();

    /// <summary>
    /// Prices with antithetic pairs while the default search learns their matrix from the same draws. A sample only
    /// ever meets a matrix that was fitted on earlier samples, so the price is unbiased and its error bar holds.
    /// </summary>
    public static Method Dynamic { get; } = new DynamicAnnealingMethod(new AnnealingOptions(), recycleHeat: false);

    /// <summary>Pairs each draw z with Az.</summary>
    /// <param name="antithetic">The matrix A, of the payoff's dimension.</param>
    public static Method Antithetic(Antithetic antithetic)
    {
        ArgumentNullException.ThrowIfNull(antithetic);
        return new RandomMethod(new Transform { Pairing = Pairing.By(antithetic) });
    }

    /// <summary>
    /// <see cref="Dynamic"/> with a search of your choice, such as <see cref="AnnealingOptions.Paper"/>.
    /// </summary>
    /// <param name="options">The search. Its seed is not used: that of the pricing options fixes everything.</param>
    /// <param name="recycleHeat">Whether the normals that heat the search are also priced as samples.</param>
    public static Method DynamicWith(AnnealingOptions options, bool recycleHeat = false)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new DynamicAnnealingMethod(options, recycleHeat);
    }

    /// <summary>Says what the method does.</summary>
    public abstract override string ToString();

    /// <summary>Fits whatever the method needs, then samples until the run's budget or tolerance is met.</summary>
    internal abstract Outcome Run(PricingRun run, ProgressReporter progress);

    /// <summary>The part of a plan that draws its samples, on whatever kernels it is given.</summary>
    internal virtual Method Sampler => this;

    /// <summary>What Auto falls back on, when its plan's weights do not suit the Greeks.</summary>
    internal virtual Method Unweighted => Sobol;

    /// <summary>What it does to each point, if that is fixed.</summary>
    internal virtual Transform FixedTransform => Transform.None;
}
