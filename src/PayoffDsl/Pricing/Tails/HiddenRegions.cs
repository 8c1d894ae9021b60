using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Tails;

/// <summary>The peaks of a payoff that lie beyond a plan's reach, and what a run has missed around them.</summary>
/// <remarks>A run's own samples cannot show this: the more fully it misses a region, the better it looks.</remarks>
internal sealed class HiddenRegions
{
    /// <summary>In a plan's deviations. A peak this far off has a variance of 500 times its mass squared.</summary>
    public const double Reach = 2.5;

    // Climbs that end nearer to each other than this have found the same peak.
    private const double SamePeak = 1;

    // One round misses a wild term among fifty once in 200 runs. The rest keep the search a small share of a run.
    private const int FewestRounds = 2, SamplesPerRound = 1 << 15, MostRounds = 4;
    private const int SamplesPerStep = 2048, FewestSteps = 4, MostSteps = 24;

    // Enough to tell what is missed to within about a third.
    private const int MeasuringGroups = 8;

    // An ordinary tail has next to nothing beyond this multiple of the largest sample.
    private const double Outsized = 2;

    // A draw is out of reach when the whole run is as likely to come there as this many draws around the peaks are.
    private const double FewDraws = 16;

    private readonly Scout scout;
    private readonly Transform plan;
    private readonly long samples;
    private readonly List<Peak> peaks = [];

    public HiddenRegions(Scout scout, Transform plan, long samples)
    {
        (this.scout, this.plan, this.samples) = (scout, plan, samples);
        int rounds = (int)Math.Clamp(samples / SamplesPerRound, FewestRounds, MostRounds);
        int steps = (int)Math.Clamp(samples / rounds / SamplesPerStep, FewestSteps, MostSteps);
        var search = new PeakSearch(scout, plan.Baseline, power: 1, steps);
        bool IsKnown(double[] z) => plan.DistanceTo(z) < Reach;
        List<Peak> found = [];
        for (int round = 0; round < rounds; round++)
        {
            found.AddRange(search.From(round, IsKnown));
        }

        // What a shift hides lies behind it.
        if (Vectors.Unit(plan.Shift) is { } ahead)
        {
            found.AddRange(search.Along(Vectors.Scaled(-1, ahead), IsKnown));
        }

        foreach (Peak peak in found.Where(peak => double.IsNormal(peak.Mass)).OrderByDescending(peak => peak.Height))
        {
            if (peaks.TrueForAll(other => Vectors.Distance(other.Place, peak.Place) > SamePeak))
            {
                peaks.Add(peak);
            }
        }
    }

    /// <summary>Roughly how much of the payoff's mean size lies around the peaks.</summary>
    public double Mass => peaks.Sum(peak => peak.Mass);

    /// <summary>Measures the part of that which only samples far larger than any of the run's could bring in.</summary>
    /// <param name="largest">How far the run's farthest sample lay from the baseline.</param>
    public double Missed(double largest)
    {
        var around = new Transform { Mixture = new([.. peaks.Select(p => p.Place)], [.. peaks.Select(p => p.Mass)]) };
        var buffers = new TransformBuffers();
        Lanes[] weight = new Lanes[1], planLog = new Lanes[1];
        Lanes sum = Lanes.Zero;
        for (int group = 0; group < MeasuringGroups; group++)
        {
            Lanes[] z = [.. around.Move(scout.Draw(MostRounds + group, Lanes.One), weight, buffers)];
            Lanes[] excess = [ValueOrPairsMean(z) - Vector512.Create(plan.Baseline)];
            plan.Controls?.Subtract(z, excess, buffers);
            plan.LogWeightsAt(z, planLog);
            Lanes size = Vector512.Abs(excess[0]), planWeight = LaneMath.Exp(planLog[0]);
            sum += (size * weight[0]) & Vector512.IsFinite(size)
                & Vector512.GreaterThan(size * planWeight, Vector512.Create(Outsized * largest))
                & Vector512.GreaterThan(planWeight, weight[0] * (samples / FewDraws));
        }

        return Vector512.Sum(sum) / (MeasuringGroups * Lanes.Count);
    }

    // What a pair cancels is not missed.
    private Lanes ValueOrPairsMean(Lanes[] z)
    {
        if (plan.Pairing is null)
        {
            return scout.Evaluate(z);
        }

        var partners = new Lanes[z.Length];
        plan.Pairing.Apply(1, z, partners);
        return (scout.Evaluate(z) + scout.Evaluate(partners)) / 2;
    }
}
