namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// How far each scramble's mean lies from the run's, scaled so that the squares add up to the variance that their
/// spread shows. Runs on one seed share their scrambles, so these add, scramble by scramble, to those of a sum of runs.
/// </summary>
/// <param name="Price">Those of the price.</param>
/// <param name="Greeks">Those of each Greek's part along the paths, by its name.</param>
internal sealed record ScrambleErrors(double[] Price, IReadOnlyDictionary<string, double[]> Greeks)
{
    public static ScrambleErrors Of(PricingRun run, Tally[] tallies, double priceMargin)
    {
        int count = tallies.Length;
        double[] Deviations(Func<Tally, double> meanOf, double margin)
        {
            double[] means = Array.ConvertAll(tallies, tally => meanOf(tally));
            double whole = means.Average(), scale = margin / Math.Sqrt(count * (count - 1.0));
            return Array.ConvertAll(means, mean => scale * (mean - whole));
        }

        Dictionary<string, double[]> greeks = [];
        for (int parameter = 0; parameter < run.Parameters.Count; parameter++)
        {
            greeks.TryAdd(
                run.Parameters[parameter].Name,
                Deviations(tally => tally.Greeks[parameter].Mean, Greek.Allowance(count)));
        }

        return new(Deviations(tally => tally.Samples.Mean, priceMargin), greeks);
    }
}
