using System.Diagnostics;

namespace PayoffDsl.Kernels;

/// <summary>Counts the steps of a check, and cuts it short if the user's code is so slow that it would tell.</summary>
/// <remarks>
/// It goes by the fastest of the first steps, so neither the JIT nor a busy machine shortens the check of quick code.
/// </remarks>
internal struct Pace(int mostSteps, TimeSpan allowance)
{
    private const int FewestSteps = 2, TimedSteps = 8;

    private TimeSpan fastest = TimeSpan.MaxValue;
    private long stepStart;
    private int steps;

    public bool AllowsAnother()
    {
        if (steps <= TimedSteps)
        {
            long now = Stopwatch.GetTimestamp();
            TimeSpan last = steps == 0 ? fastest : Stopwatch.GetElapsedTime(stepStart, now);
            (fastest, stepStart) = (last < fastest ? last : fastest, now);
        }

        return steps++ < mostSteps && (steps <= FewestSteps || fastest.Ticks * steps <= allowance.Ticks);
    }
}
