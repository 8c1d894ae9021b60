namespace PayoffDsl;

public abstract partial class Method
{
    /// <summary>
    /// Prices with antithetic pairs while the default search learns their matrix from the same draws. A sample only
    /// ever meets a matrix that was fitted on earlier samples, so the price is unbiased and its error bar holds.
    /// </summary>
    public static Method Dynamic { get; } = new DynamicAnnealingMethod(new AnnealingOptions(), recycleHeat: false);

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
}
