using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing;

namespace PayoffDsl.Jumps;

/// <summary>What a scan showed of the stretch between two of its points.</summary>
internal struct Cell
{
    public double Low, High, LowValue, HighValue;

    /// <summary>How many of the decisions that are followed differ between its ends.</summary>
    public int Changes;

    /// <summary>Whether one of them may flip twice within it.</summary>
    public bool MayDip;

    /// <summary>Where the first of them is expected to flip, or NaN, and how far off that may be.</summary>
    public double Guess, Error;

    /// <summary>The normal density at the guess, or else the highest within it.</summary>
    public double Density;

    /// <summary>The first decision of any site that flips, if the cell is short enough to be a crossing.</summary>
    public Flip? Flip;

    public readonly double Width => High - Low;

    public readonly bool IsQuiet => Changes == 0 && !MayDip;

    public readonly double Rise => Math.Abs(HighValue - LowValue) is var rise && double.IsFinite(rise) ? rise : 0;
}

/// <summary>The cells of one scan.</summary>
[InlineArray(LineScan.Cells)]
internal struct Cells
{
    private Cell first;
}

/// <summary>A decision whose outcome differs between two neighbouring lanes, as each of them made it.</summary>
internal readonly record struct Flip(
    string Site, int Number, (double Margin, double Outcome) First, (double Margin, double Outcome) Second)
{
    /// <inheritdoc cref="Decision.IsQuestion"/>
    public bool IsQuestion { get; private init; }

    public static Flip? In(LineScan scan, int cell)
    {
        if (scan.FirstFlip(cell) is not (>= 0 and var index))
        {
            return null;
        }

        // A rounding that takes several steps at once has no one threshold, but its margin still has a direction.
        Decision decision = scan.Log.Decisions[index];
        double threshold = LineScan.Threshold(decision, cell);
        threshold = double.IsNaN(threshold) ? (decision.Margin[cell] + decision.Margin[cell + 1]) / 2 : threshold;
        (double, double) At(int lane) => (decision.Margin[lane] - threshold, decision.Outcome[lane]);
        return new Flip(decision.Site, scan.Log.NumberOf(index, cell), At(cell), At(cell + 1))
        {
            IsQuestion = decision.IsQuestion,
        };
    }
}
