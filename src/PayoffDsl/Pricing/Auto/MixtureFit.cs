using PayoffDsl.Pricing.Engine;
using PayoffDsl.Pricing.Tails;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Auto;

/// <summary>Seeks peaks until no new one turns up, and fits a mixture of shifts that covers them all.</summary>
internal sealed class MixtureFit
{
    // A centre covers this many deviations around it, where its weights are still mild. A ridge gets a row of them.
    private const double Cover = 1;

    // The search ends after this many rounds in a row with nothing new. Every other one avoids the known directions.
    private const int QuietRounds = 8, StepsPerClimb = 24;

    // A path costs a product with each centre, and each centre needs samples of its own.
    private const int MostCentres = 2048, SamplesPerCentre = 16;

    // A round takes up to 400 paths, and far fewer as a rule. With a tolerance the budget is only a limit.
    private const int SamplesPerRound = 64, FewestRounds = 32, LargestBudget = 1 << 22;

    // A peak is left out when it is lighter than this share of one sample's part in the whole.
    private const double Negligible = 1.0 / 64;

    // Plain draws keep a share, so that no weight is above five. Another is dealt evenly, since a mass is only a guess.
    private const double PlainShare = 0.2, EvenShare = 0.2;

    // What is left of a unit vector after a projection may be only rounding below this.
    private const double Spanned = 1e-3;

    private readonly List<Peak> peaks = [];
    private readonly List<double[]> directions = [];
    private readonly double[] origin;
    private readonly long samples;

    public MixtureFit(PricingRun run, double baseline)
    {
        (origin, samples) = (new double[run.Dimension], Math.Min(run.Budget.Limit, LargestBudget));
        var search = new PeakSearch(run.Scout(), baseline, power: 1, StepsPerClimb);
        long most = Math.Clamp(samples / SamplesPerCentre, 1, MostCentres);
        long mostRounds = Math.Max(FewestRounds, samples / SamplesPerRound);
        int quiet = 0, withNoFarPeak = 0;
        for (int round = 0; quiet < QuietRounds && peaks.Count <= most && round < mostRounds; round++)
        {
            // With the known peaks' directions taken out of a start, the terms that they belong to cannot lead there.
            bool avoids = round % 2 == 1 && directions.Count < run.Dimension;
            int known = peaks.Count;
            withNoFarPeak++;
            foreach (Peak peak in search.From(round, IsCovered, avoids ? directions : null).OrderBy(p => -p.Height))
            {
                bool isFar = !IsWithin(HiddenRegions.Reach, peak.Place);
                withNoFarPeak = Admit(peak) && isFar ? 0 : withNoFarPeak;
            }

            quiet = peaks.Count > known ? 0 : quiet + 1;
        }

        IsComplete = withNoFarPeak >= QuietRounds;
    }

    /// <summary>False if peaks beyond its reach were still turning up when there was no room for more.</summary>
    public bool IsComplete { get; }

    /// <summary>Returns null if there is no peak. The plain draws come first, and then the heaviest peak.</summary>
    public Mixture? ToMixture()
    {
        double total = peaks.Sum(peak => peak.Mass);
        Peak[] kept = [.. peaks.Where(peak => Matters(peak, total)).OrderByDescending(peak => peak.Height)];
        double Share(Peak peak) => ((1 - PlainShare - EvenShare) * peak.Mass / total) + (EvenShare / kept.Length);
        return kept.Length == 0
            ? null
            : new Mixture([origin, .. kept.Select(peak => peak.Place)], [PlainShare, .. kept.Select(Share)]);
    }

    private bool Matters(Peak peak, double total) =>
        double.IsNormal(peak.Mass) && peak.Mass * samples > Negligible * total;

    private bool IsCovered(double[] z) => IsWithin(Cover, z);

    private bool IsWithin(double distance, double[] z) =>
        peaks.Exists(peak => Vectors.Distance(peak.Place, z) < distance);

    private bool Admit(Peak peak)
    {
        if (!Matters(peak, peaks.Sum(each => each.Mass)) || IsCovered(peak.Place))
        {
            return false;
        }

        peaks.Add(peak);
        double[] rest = Vectors.Unit(peak.Place) ?? [.. origin];
        directions.ForEach(direction => Vectors.AddScaled(rest, -Vectors.Dot(direction, rest), direction));
        if (Vectors.Norm(rest) > Spanned)
        {
            directions.Add(Vectors.Unit(rest)!);
        }

        return true;
    }
}
