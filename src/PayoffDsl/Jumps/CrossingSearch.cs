using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Jumps;

/// <summary>Finds where a payoff jumps along a line, by scanning ever shorter cells in which it may.</summary>
/// <remarks>
/// It does not follow every cell, but every cell has a chance, and what is found in one is divided by that chance. So
/// a sum over its crossings has the mean of the sum over all of them, in a time that does not grow with their number.
/// </remarks>
internal sealed class CrossingSearch(LineScan scan)
{
    /// <summary>In deviations, the length to which a crossing is narrowed, and so about its relative error.</summary>
    public const double Bracket = 1e-6;

    /// <summary>In deviations, how far a line runs. No pseudo-random normal goes farther.</summary>
    public const double Reach = 8.5;

    // A few spacings of the doubles at the end of a line.
    private const double Shortest = 1e-13;

    // A scan's chance of looking inside a cell with nothing to show. Above 1/7, the variance from pairs of flips that
    // only just touch the line is finite, and below 1 the search ends.
    private const double QuietChance = 0.2;

    // Jumps may cancel within a cell, so each counts as at least this share of the largest change in its scan.
    private const double LeastShare = 1.0 / 8;

    // A lone flip is followed less often once its cell's change is under this share of a usual crossing's.
    private const double SmallShare = 1.0 / 8, LeastChance = 0.05;

    // Only the two cells in the tails are longer than this, and a guess or a density there can be far off.
    private const double LongCell = 2;

    // With this many flips in a cell, aiming at one of them gains nothing.
    private const int Crowd = 4;

    private readonly CrossingSplitter splitter = new(scan);
    private double small;

    /// <summary>Whether to follow the decisions at a site. The others are taken to be kinks.</summary>
    public required Func<string, bool> Follows { get; init; }

    /// <summary>Whether a small jump matters as much as a large one.</summary>
    public bool WantsSmallJumps { get; init; }

    public List<Crossing> Found => splitter.Found;

    /// <summary>
    /// Overwrites <see cref="Found"/> with the crossings of the scan's line. Where the payoff refuses draws as wide as
    /// the line's ends, it searches a shorter line, and returns its reach. It is zero if none would do.
    /// </summary>
    /// <param name="reach">How far to look either way.</param>
    /// <param name="budget">The most crossings to narrow down, on average.</param>
    /// <param name="chance">The line's own random numbers.</param>
    public double RunAsFarAsItCan(double reach, double budget, Chance chance)
    {
        // The shortest line still covers all but one draw in 60,000.
        const double Shortening = 0.8, LeastReach = 4.3;
        for (; reach > LeastReach; reach *= Shortening)
        {
            try
            {
                Run(reach, budget, chance);
                return reach;
            }
            catch (Exception error) when (WideDraws.CanCause(error))
            {
                Found.Clear();
            }
        }

        return 0;
    }

    private void Run(double reach, double budget, Chance chance)
    {
        // Six points cover the body of the normal, from a random start so that no narrow feature always falls between.
        const double Spacing = 1.2;
        Found.Clear();
        scan.Log.Reset();
        Lanes positions = (Lanes.Indices + Vector512.Create(chance[-2].Uniform - 4)) * Spacing;
        small = double.NaN;
        Explore(positions.WithElement(0, -reach).WithElement(LineScan.Cells, reach), budget, 1, Bracket, chance);
    }

    private bool IsFollowed(in Decision decision) => !decision.IsQuestion && Follows(decision.Site);

    private static Lanes Evenly(in Cell cell) =>
        Vector512.CreateSequence(cell.Low, cell.Width / LineScan.Cells).WithElement(LineScan.Cells, cell.High);

    /// <summary>Clusters the inner points around the guess, each pair ten times nearer than the last.</summary>
    private static Lanes AroundGuess(in Cell cell, double bracket)
    {
        double outer = Math.Max(cell.Error, bracket), middle = Math.Max(cell.Error / 10, 0.7 * bracket);
        double inner = Math.Max(cell.Error / 100, 0.4 * bracket);
        double before = Math.Min(1, 0.9 * (cell.Guess - cell.Low) / outer);
        double after = Math.Min(1, 0.9 * (cell.High - cell.Guess) / outer);
        Lanes offsets = Vector512.Create(
            0, -outer * before, -middle * before, -inner * before, inner * after, middle * after, outer * after, 0);
        return (offsets + Vector512.Create(cell.Guess)).WithElement(0, cell.Low).WithElement(LineScan.Cells, cell.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Explore(Lanes positions, double budget, double weight, double bracket, Chance chance)
    {
        scan.Run(positions);
        Cells cells = default;
        Read(cells, bracket);

        double largest = 0, total = 0, mass = 0, inBody = 0;
        foreach (ref Cell cell in cells)
        {
            largest = cell.IsQuiet ? largest : Math.Max(largest, cell.Rise);
            mass += cell.Density * cell.Width;
        }

        double Score(in Cell cell) =>
            cell.IsQuiet ? 0 : cell.Density * (largest > 0 ? cell.Rise + (LeastShare * largest) : 1);
        foreach (ref Cell cell in cells)
        {
            total += Score(cell);
            inBody += cell.Width < LongCell ? Score(cell) : 0;
        }

        small = !double.IsNaN(small) ? small : WantsSmallJumps || largest == 0 ? 0 : SmallShare * inBody / budget;

        // The cells whose share of the budget is under one take turns along one uniform number.
        double turn = chance[-1].Uniform, whole = positions[LineScan.Cells] - positions[0];
        for (int i = 0; i < LineScan.Cells; i++)
        {
            ref Cell cell = ref cells[i];
            double share = cell.IsQuiet ? QuietChance * cell.Density * cell.Width / mass : budget * Score(cell) / total;
            if (cell.IsQuiet ? chance[i].Uniform < share : share >= 1 || (turn += share) >= 1)
            {
                turn -= !cell.IsQuiet && share < 1 ? 1 : 0;
                Enter(cell, Math.Max(share, 1), weight / Math.Min(share, 1), bracket, whole, chance[i][0]);
            }
        }
    }

    private void Enter(in Cell cell, double budget, double weight, double bracket, double whole, Chance chance)
    {
        if (cell is { Changes: 1, MayDip: false } && weight * cell.Density * cell.Rise < small)
        {
            double kept = Math.Max(weight * cell.Density * cell.Rise / small, LeastChance);
            if (chance[-3].Uniform >= kept)
            {
                return;
            }

            weight /= kept;
        }

        if (cell.Flip is not null)
        {
            splitter.Split(cell, weight, fromHigh: chance[-4].Uniform < 0.5);
        }
        else if (cell.Width > Shortest)
        {
            // A guess that has just failed to shorten the cell is not trusted again at once.
            bool aims = cell.Changes is > 0 and < Crowd && !double.IsNaN(cell.Guess) && 2 * cell.Width < whole;

            // What hides in a cell is narrow, so its flips are narrowed further.
            bracket = cell.Changes > 0 ? bracket : Math.Max(Shortest, Math.Min(bracket, cell.Width * Bracket));
            Explore(aims ? AroundGuess(cell, bracket) : Evenly(cell), budget, weight, bracket, chance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Span<Cell> cells, double bracket)
    {
        int dips = 0, aimed = 0;
        (string? site, bool isFollowed) = (null, false);
        foreach (ref readonly Decision decision in scan.Log.Decisions)
        {
            isFollowed = ReferenceEquals(site, decision.Site) ? isFollowed : IsFollowed(decision);
            site = decision.Site;
            if (!isFollowed)
            {
                continue;
            }

            // A decision that only one end makes may flip between there and where the other end parts from it.
            int changes = (decision.Flips | (decision.Made ^ (decision.Made >> 1))) & ((1 << LineScan.Cells) - 1);
            for (; changes != 0; changes &= changes - 1)
            {
                int cell = BitOperations.TrailingZeroCount(changes);
                bool flips = (decision.Flips & (1 << cell)) != 0;
                cells[cell].Changes += flips || cells[cell].Changes == 0 ? 1 : 0;
                if (flips && (aimed & (1 << cell)) == 0)
                {
                    (cells[cell].Guess, cells[cell].Error) = scan.Locate(decision, cell);
                    aimed |= 1 << cell;
                }
            }

            dips |= decision.IsRounding ? 0 : scan.Dips(decision);
        }

        for (int i = 0; i < cells.Length; i++)
        {
            ref Cell cell = ref cells[i];
            (cell.Low, cell.High) = (scan.Positions[i], scan.Positions[i + 1]);
            (cell.LowValue, cell.HighValue) = (scan.Values[i], scan.Values[i + 1]);
            cell.MayDip = (dips & (1 << i)) != 0;
            cell.Guess = (aimed & (1 << i)) != 0 ? cell.Guess : double.NaN;
            cell.Flip = cell.Changes > 0 && cell.Width <= bracket ? Flip.In(scan, i) : null;

            bool isLocated = cell.Changes == 1 && cell.Width < LongCell && !double.IsNaN(cell.Guess);
            cell.Density = Gaussian.Pdf(isLocated ? cell.Guess : Math.Min(Math.Max(0, cell.Low), cell.High));
        }
    }
}
