using PayoffDsl.Contracts;
using static PayoffDsl.Contracts.BarrierKind;
using static PayoffDsl.Contracts.OptionType;
using static PayoffDsl.Tests.Models.Markets;

namespace PayoffDsl.Tests.Contracts;

/// <summary>
/// Cases from QuantLib's test suite, under the authors that it credits. Many published figures are approximations, so
/// each value is an independent one for the same inputs: a closed form, a quadrature, or a Sobol run with its error.
/// </summary>
internal static class ReferenceCases
{
    public static OrderedDictionary<string, ReferenceCase[]> Families => new()
    {
        ["European"] = Europeans,
        ["Digital"] = Digitals,
        ["Asian"] = Asians,
        ["Barrier, continuous"] = ContinuousBarriers,
        ["Barrier, 50 dates"] = DiscreteBarriers,
        ["Lookback, continuous"] = Lookbacks,
        ["Best-of, worst-of and spread"] = Rainbows,
        ["Basket"] = Baskets,
        ["Forward start"] = ForwardStarts,
        ["Himalaya, Everest and Pagoda"] = MountainRanges,
        ["European under Heston"] = Hestons,
    };

    private static ReferenceCase[] Europeans =>
    [
        // E. G. Haug
        new(new European(65, 0.25, Call), One(60, 0.08, 0, 0.3), 2.13336844492),
        new(new European(95, 0.5, Put), One(100, 0.1, 0.05, 0.2), 2.46478764676),
        new(new European(1.6, 0.5, Call), One(1.56, 0.06, 0.08, 0.12), 0.0290992531494),
        new(new European(70, 0.5, Put), One(75, 0.1, 0.05, 0.35), 4.08695382864),
        new(new European(40, 0.75, Call), One(42, 0.04, 0.08, 0.35), 5.09754771773),
        new(new European(100, 0.5, Call), One(105, 0.1, 0.1, 0.36), 0.59462865973) { Greek = "Model.Spot" },
        new(new European(60, 0.75, Call), One(55, 0.1, 0, 0.3), 0.0278211604769)
        {
            Greek = "Model.Spot",
            Bumped = (One(54.75, 0.1, 0, 0.3), One(55.25, 0.1, 0, 0.3), 0.5),
        },
        new(new European(60, 0.75, Call), One(55, 0.1, 0, 0.3), 18.9357773496) { Greek = "Model.Volatility" },
        new(new European(75, 1, Call), One(72, 0.09, 0, 0.19), 38.7325050173) { Greek = "Model.Rate" },
        new(new European(490, 0.25, Put), One(500, 0.08, 0.05, 0.15), 42.2253633691) { Greek = "Model.Dividend" },
    ];

    private static ReferenceCase[] Digitals =>
    [
        // E. G. Haug
        new(new Digital(80, 0.75, Put, Cash: 10), One(100, 0.06, 0.06, 0.35), 2.67104568446),
        new(new Digital(65, 0.5, Put, Cash: 0, Shares: 1), One(70, 0.07, 0.05, 0.27), 20.2069472984),
        new(new Digital(50, 0.5, Call, Cash: -57, Shares: 1), One(50, 0.09, 0, 0.2), -0.00525248925879),
    ];

    private static ReferenceCase[] Asians =>
    [
        // E. Levy
        new(new Asian(87, Days(0, 330, 2), Put), One(90, 0.025, 0.06, 0.13), 1.3939931, 1.4e-05),
        new(new Asian(87, Days(0, 330, 4), Put), One(90, 0.025, 0.06, 0.13), 1.5864075, 1.7e-05),
        new(new Asian(87, Days(0, 330, 12), Put), One(90, 0.025, 0.06, 0.13), 1.6993208, 2.3e-05),
        new(new Asian(87, Days(0, 330, 26), Put), One(90, 0.025, 0.06, 0.13), 1.7281529, 3.4e-05),
        new(new Asian(87, Days(0, 330, 100), Put), One(90, 0.025, 0.06, 0.13), 1.746134, 0.0003),
        new(new Asian(87, Days(0, 330, 250), Put), One(90, 0.025, 0.06, 0.13), 1.7506376, 0.00031),
        new(new Asian(87, Days(30, 360, 2), Put), One(90, 0.025, 0.06, 0.13), 1.8475297, 3e-05),
        new(new Asian(87, Days(30, 360, 4), Put), One(90, 0.025, 0.06, 0.13), 2.0126655, 5.7e-05),
        new(new Asian(87, Days(30, 360, 26), Put), One(90, 0.025, 0.06, 0.13), 2.1374029, 2.5e-05),
        new(new Asian(87, Days(30, 360, 52), Put), One(90, 0.025, 0.06, 0.13), 2.1482142, 2.2e-05),
        new(new Asian(87, Days(90, 420, 4), Put), One(90, 0.025, 0.06, 0.13), 2.7764875, 3.5e-05),
        new(new Asian(87, Days(90, 420, 12), Put), One(90, 0.025, 0.06, 0.13), 2.8583248, 2e-05),
        new(new Asian(87, Days(90, 420, 52), Put), One(90, 0.025, 0.06, 0.13), 2.8886463, 2e-05),
        new(new AverageStrikeAsian(Days(0, 330, 2), Call), One(90, 0.025, 0.06, 0.13), 1.5245126, 2e-05),
        new(new AverageStrikeAsian(Days(0, 330, 52), Call), One(90, 0.025, 0.06, 0.13), 1.8256474, 7.9e-05),
        new(new AverageStrikeAsian(Days(30, 360, 2), Call), One(90, 0.025, 0.06, 0.13), 1.5168573, 3.6e-05),
        new(new AverageStrikeAsian(Days(90, 420, 2), Call), One(90, 0.025, 0.06, 0.13), 1.501774, 3.6e-05),
        new(new AverageStrikeAsian(Days(90, 420, 12), Call), One(90, 0.025, 0.06, 0.13), 1.7611939, 5.8e-05),
        // Clewlow & Strickland
        new(new Asian(100, Days(36, 360, 10), Call, Averaging.Geometric), One(100, 0.06, 0.03, 0.2), 5.3425606635),
        // QuantLib contributors
        new(new AverageStrikeAsian(Days(36, 360, 10), Call, Averaging.Geometric),
            One(100, 0.06, 0.03, 0.2), 4.95620159631),
    ];

    private static ReferenceCase[] ContinuousBarriers =>
    [
        // E. G. Haug
        new(new ContinuousBarrier(DownAndOut, 95, 90, 0.5, Call, 3), One(100, 0.08, 0.04, 0.25), 9.02456769497),
        new(new ContinuousBarrier(DownAndOut, 95, 100, 0.5, Call, 3), One(100, 0.08, 0.04, 0.25), 6.79243657503),
        new(new ContinuousBarrier(UpAndOut, 105, 100, 0.5, Call, 3), One(100, 0.08, 0.04, 0.25), 2.35801979084),
        new(new ContinuousBarrier(DownAndIn, 95, 100, 0.5, Call, 3), One(100, 0.08, 0.04, 0.25), 4.01094185045),
        new(new ContinuousBarrier(DownAndOut, 95, 100, 0.5, Put, 3), One(100, 0.08, 0.04, 0.25), 2.29474963334),
        new(new ContinuousBarrier(UpAndOut, 105, 100, 0.5, Put, 3), One(100, 0.08, 0.04, 0.25), 5.49322767237),
        new(new ContinuousBarrier(UpAndIn, 105, 100, 0.5, Put, 3), One(100, 0.08, 0.04, 0.25), 3.37207505728),
        // M. El Babsiri & G. Noel
        new(new ContinuousBarrier(DownAndIn, 90, 100, 1, Call, 0), One(100, 0.05, 0.02, 0.1), 0.0718692600286),
        new(new ContinuousBarrier(UpAndIn, 110, 100, 1, Call, 0), One(100, 0.05, 0.02, 0.1), 4.79148339213),
        new(new ContinuousBarrier(UpAndIn, 110, 100, 1, Call, 0), One(100, 0.05, 0.02, 0.3), 12.9835129709),
    ];

    private static ReferenceCase[] DiscreteBarriers =>
    [
        // E. G. Haug
        new(new DiscreteBarrier(DownAndOut, 95, 90, Steps(0.5, 50), Call, 3), One(100, 0.08, 0.04, 0.25), 10.231, 1e-4),
        new(new DiscreteBarrier(DownAndOut, 95, 100, Steps(0.5, 50), Call, 3),
            One(100, 0.08, 0.04, 0.25), 7.4187, 1e-4),
        new(new DiscreteBarrier(UpAndOut, 105, 100, Steps(0.5, 50), Call, 3), One(100, 0.08, 0.04, 0.25), 2.191, 1e-4),
        new(new DiscreteBarrier(DownAndIn, 95, 100, Steps(0.5, 50), Call, 3), One(100, 0.08, 0.04, 0.25), 3.3743, 1e-4),
        new(new DiscreteBarrier(DownAndOut, 95, 100, Steps(0.5, 50), Put, 3), One(100, 0.08, 0.04, 0.25), 2.1245, 1e-4),
        new(new DiscreteBarrier(UpAndOut, 105, 100, Steps(0.5, 50), Put, 3), One(100, 0.08, 0.04, 0.25), 5.9513, 1e-4),
        new(new DiscreteBarrier(UpAndIn, 105, 100, Steps(0.5, 50), Put, 3), One(100, 0.08, 0.04, 0.25), 2.9036, 1e-4),
        // M. El Babsiri & G. Noel
        new(new DiscreteBarrier(DownAndIn, 90, 100, Steps(1, 50), Call, 0), One(100, 0.05, 0.02, 0.1), 0.0447, 1e-4),
        new(new DiscreteBarrier(UpAndIn, 110, 100, Steps(1, 50), Call, 0), One(100, 0.05, 0.02, 0.1), 4.609, 1e-4),
        new(new DiscreteBarrier(UpAndIn, 110, 100, Steps(1, 50), Call, 0), One(100, 0.05, 0.02, 0.3), 12.9388, 1e-4),
    ];

    private static ReferenceCase[] Lookbacks =>
    [
        // E. G. Haug
        new(new ContinuousLookback(0.5, Call, null, 100), One(120, 0.1, 0.06, 0.3), 25.3533552718),
        // Broadie
        new(new ContinuousLookback(1, Call, null, 100), One(100, 0.05, 0, 0.3), 23.7884365017),
        new(new ContinuousLookback(0.2, Call, null, 100), One(110, 0.05, 0, 0.3), 14.4596985117),
        new(new ContinuousLookback(0.5, Put, null, 100), One(100, 0.1, 0, 0.3), 15.3525554679),
        new(new ContinuousLookback(0.5, Put, null, 120), One(100, 0.1, 0, 0.3), 21.0645376079),
        // E. G. Haug
        new(new ContinuousLookback(0.5, Call, 95, 100), One(100, 0.1, 0, 0.2), 18.9263369892),
        new(new ContinuousLookback(0.5, Put, 95, 100), One(100, 0.1, 0, 0.2), 4.44477726182),
        new(new ContinuousLookback(0.5, Put, 105, 100), One(100, 0.1, 0, 0.2), 13.0738679293),
    ];

    private static ReferenceCase[] Rainbows =>
    [
        // N. Firth
        new(new WorstOf(100, 1, Call), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.9), 10.8973554015),
        new(new WorstOf(100, 1, Call), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.1), 4.41249937324),
        new(new BestOf(100, 1, Call), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.9), 17.5651541704),
        new(new BestOf(100, 1, Call), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.1), 24.0500101987),
        new(new WorstOf(100, 1, Put), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.5), 13.8897980333),
        new(new WorstOf(100, 2, Put), Many([100, 100], 0.05, [0, 0], [0.3, 0.3], 0.1), 19.2674005539),
        // E. G. Haug
        new(new WorstOf(98, 0.5, Call), Many([100, 105], 0.05, [0.06, 0.09], [0.11, 0.16], 0.63), 2.93394073517),
        new(new WorstOf(98, 0.5, Put), Many([100, 105], 0.05, [0.06, 0.09], [0.11, 0.16], 0.63), 3.52237222351),
        new(new BestOf(98, 0.5, Put), Many([100, 105], 0.05, [0.06, 0.09], [0.11, 0.16], 0.63), 1.21809950686),
        new(new Spread(3, 0.1, Call), Many([122, 120], 0.1, [0.1, 0.1], [0.2, 0.2], -0.5), 4.75281487073),
        new(new Spread(3, 0.5, Call), Many([122, 120], 0.1, [0.1, 0.1], [0.2, 0.2], -0.5), 10.7507726382),
        new(new Spread(3, 0.5, Call), Many([122, 120], 0.1, [0.1, 0.1], [0.25, 0.2], -0.5), 12.1931132985),
        // J. Barraquand & D. Martineau
        new(new BestOf(40, 30 / 360.0, Call),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 3.7592621, 3.4e-05),
        new(new BestOf(40, 210 / 360.0, Call),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 10.791507, 0.00019),
        new(new BestOf(40, 210 / 360.0, Call),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0.5), 9.1660906, 0.0002),
        new(new BestOf(40, 30 / 360.0, Call),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 1), 2.3866123, 1.7e-05),
        new(new BestOf(40, 30 / 360.0, Put),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 0.13197679, 7.3e-06),
        new(new BestOf(45, 30 / 360.0, Put),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 2.2599423, 1.1e-05),
        new(new BestOf(45, 120 / 360.0, Put),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 1.5581032, 1.9e-05),
        new(new BestOf(45, 210 / 360.0, Put),
            Many([40, 40, 40], 0.05, [0, 0, 0], [0.2, 0.3, 0.5], 0), 1.4162537, 2.1e-05),
    ];

    private static ReferenceCase[] Baskets =>
    [
        // J. Choi
        new(new Basket([1, -1], 2, 1), Many([100, 96], 0.1, [0.05, 0.05], [0.2, 0.1], 0.5), 7.54232389585),
        new(new Basket([1, -1], 4, 1), Many([100, 96], 0.1, [0.05, 0.05], [0.2, 0.1], 0.5), 6.65306510747),
        new(new Basket([0.25, 0.25, 0.25, 0.25], 100, 5),
            Many([100, 100, 100, 100], 0, [0, 0, 0, 0], [0.4, 0.4, 0.4, 0.4], 0.5), 28.007518, 0.00027),
        new(new Basket([0.25, 0.25, 0.25, 0.25], 150, 5),
            Many([100, 100, 100, 100], 0, [0, 0, 0, 0], [0.4, 0.4, 0.4, 0.4], 0.5), 15.164184, 0.00039),
        new(new Basket([0.1, 0.15, 0.15, 0.05, 0.2, 0.1, 0.25], 100, 1), SevenIndices, 6.2216114, 8.4e-05),
        new(new Basket([0.1, 0.15, 0.15, 0.05, 0.2, 0.1, 0.25], 120, 1), SevenIndices, 0.35340219, 0.00015),
    ];

    private static ReferenceCase[] ForwardStarts =>
    [
        // E. G. Haug
        new(new ForwardStart(0.25, 1, 1.1, Call), One(60, 0.08, 0.04, 0.3), 4.40645433937),
        new(new ForwardStart(0.25, 1, 1.1, Put), One(60, 0.08, 0.04, 0.3), 8.29708010402),
        new(new ForwardStart(0.25, 1, 1.1, Call, OnPerformance: true), One(60, 0.08, 0.04, 0.3), 0.0727101564352),
        new(new ForwardStart(0.25, 1, 1.1, Put, OnPerformance: true), One(60, 0.08, 0.04, 0.3), 0.13690871296),
    ];

    private static ReferenceCase[] MountainRanges =>
    [
        // QuantLib contributors
        new(new Himalaya(101, Steps(1, 4)), Mountains(100, 110, 90, 105), 6.0246743, 0.0027),
        new(new Everest(1), Mountains(1, 1, 1, 1), 0.75718162, 6e-06),
        new(new Pagoda(Steps(1, 4), 0.2, 0.62), Mountains(0.15, 0.2, 0.35, 0.3), 0.0124461, 1e-06),
    ];

    public static ReferenceCase[] Hestons =>
    [
        // Alan Lewis
        new(new European(80, 1, Put), new Heston(100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5), 7.95887811326),
        new(new European(90, 1, Put), new Heston(100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5), 12.0179667073),
        new(new European(100, 1, Call), new Heston(100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5), 16.070154917),
        new(new European(110, 1, Call), new Heston(100, 0.01, 0.02, 0.04, 4, 0.25, 1, -0.5), 12.1322115167),
        // QuantLib contributors
        new(new European(1.05, 0.249277640541957, Call),
            new Heston(1, 0.0225, 0.02, 0.1, 3.16, 0.09, 0.4, -0.2), 0.0404774514914),
        new(new European(1.05, 0.249277640541957, Put),
            new Heston(1.05, 0.7, 0.4, 0.3, 1.16, 0.2, 0.8, 0.8), 0.0632851308977),
        // Wilmott technical forum
        new(new European(1, 0.7, Call),
            new Heston(0.97921896456946, 0.05, 0.02, 0.09, 1.2, 0.08, 1.8, -0.45), 0.0641016508843),
        new(new European(1.1, 0.7, Call),
            new Heston(0.97921896456946, 0.05, 0.02, 0.09, 1.2, 0.08, 1.8, -0.45), 0.0270650025267),
    ];

    private static BlackScholes SevenIndices => Many(
        [100, 100, 100, 100, 100, 100, 100],
        0.063,
        [0.0169, 0.0239, 0.0136, 0.0192, 0.0081, 0.0362, 0.0166],
        [0.1155, 0.2068, 0.1453, 0.1799, 0.1559, 0.1462, 0.1568],
        [0.35, 0.1, 0.27, 0.04, 0.17, 0.71, 0.39, 0.27, 0.5, -0.08, 0.15, 0.53, 0.7, -0.23, 0.09, 0.46, -0.22, 0.32,
            -0.29, 0.13, -0.03]);

    private static BlackScholes Mountains(params double[] spots) =>
        Many(spots, 0.05, [0.01, 0.05, 0.04, 0.03], [0.3, 0.35, 0.25, 0.2], 0.5, 0.3, 0.1, 0.2, 0.4, 0.6);

    /// <summary>Evenly spread fixings, each on the nearest whole day of a 360-day year.</summary>
    private static double[] Days(int first, int last, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Floor(first + (last - first) * i / (count - 1.0) + 0.5) / 360)];
}
