namespace PayoffDsl.Jumps;

/// <summary>What is left of a segment.</summary>
/// <param name="Start">Where it starts on the segment.</param>
/// <param name="Low">The sample at its start.</param>
/// <param name="High">The sample at its end.</param>
/// <param name="Step">How far its change is from that of the half last dropped, which a plain slope shares.</param>
/// <param name="Range">The largest change seen on the segment.</param>
internal sealed record Piece(double Start, double Low, double High, double Step, double Range)
{
    public double Rise => Math.Abs(High - Low);

    public Piece SteeperHalf(double half, double middle)
    {
        double first = middle - Low, second = High - middle, step = Math.Abs(first - second);
        return Math.Abs(first) > Math.Abs(second)
            ? new(Start, Low, middle, step, Math.Max(Range, Math.Abs(first)))
            : new(Start + half, middle, High, step, Math.Max(Range, Math.Abs(second)));
    }
}
