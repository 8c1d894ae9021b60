using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>The warnings for Greeks that arise in a tail, though the price is sound.</summary>
internal static class GreekTails
{
    // A Greek known to this share is good enough however its variance arises, and so is one within this of zero.
    private const double Precise = 1e-3, Rounding = 1e-9;

    /// <summary>Names the Greeks whose variance a few paths make.</summary>
    public static Notice[] Dominated(PricingRun run, Summary found, Greek[] whole)
    {
        // The paths' error must be most of the whole, which has the jumps' too.
        bool Matters(int i) => run.Parameters[i].Unavailable is null
            && found.Greeks[i].StandardError is var error && 2 * error > whole[i].StandardError
            && error > (Precise * Math.Abs(whole[i].Value)) + (Rounding * Math.Abs(found.Price));
        string[] names = [.. found.DominatedGreeks.Where(Matters).Select(i => run.Parameters[i].Name)];
        if (names.Length == 0 || found.IsFlat || found.Notices.Any(notice => notice.Kind != NoticeKind.ToleranceMissed))
        {
            return [];
        }

        string finding = $"A few paths dominate the Greek in {GreekNames.List(names)}, so its error bar may be too "
            + "narrow. The derivative has a heavy tail, as that of a root near zero does, or arises on a rare event.";
        return [new(NoticeKind.HeavyTail, finding, "Check it against two prices on one seed.") { Parameters = names }];
    }

    /// <summary>The lines that follow jumps lie around one centre, and a mixture has several.</summary>
    public static Notice[] JumpsInOtherRegions(JumpTerms jumps) => jumps.Sites.Count == 0 ? [] :
    [
        new(
            NoticeKind.Jump,
            "The payoff jumps, and its price arises in several regions that lie far apart. The Greeks follow its jumps "
                + "only in the main one, so they may be biased, and their error bars do not show it.",
            "Difference two prices on one seed instead."),
    ];
}
