using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Engine;

/// <summary>
/// How far each scramble's mean lies from the run's, scaled so that the squares add up to the variance that their
/// spread shows. Runs on one seed share their scrambles, so these add, scramble by scramble, to those of a sum of runs.
/// </summary>
/// <param name="Price">Those of the price.</param>
/// <param name="Greeks">Those of each Greek's part along the paths, by its name.</param>
internal sealed record ScrambleErrors(double[] Price, IReadOnlyDictionary<string, double[]> Greeks)
{
    public static ScrambleErrors Of(PricingRun run, List<Tally> tallies, double priceMargin)
    {
        int count = tallies.Count;
        double[] Deviations(Func<Tally, double> meanOf, double margin)
        {
            double[] means = new double[count];
            for (int i = 0; i < count; i++)
            {
                means[i] = meanOf(tallies[i]);
            }

            double whole = Moments.Of(means).Mean, scale = margin / Math.Sqrt(count * (count - 1.0));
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
