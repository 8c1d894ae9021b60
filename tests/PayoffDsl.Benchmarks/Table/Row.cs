using System.Runtime.Intrinsics.X86;

namespace PayoffDsl.Benchmarks;

/// <summary>One line of the table: our time, what it is compared with, and the ratio. It may have a target.</summary>
internal sealed record Row(
    string Work, string Ours, string Against = "", string Theirs = "", string Ratio = "", string Target = "")
{
    public const string Header = "| Work | Ours | Against | Theirs | Ratio |\n|---|--:|---|--:|--:|";

    /// <summary>The factors against scalar code are halved where vectors are half as wide.</summary>
    public static double AgainstScalar(double factor) => Avx512F.IsSupported ? factor : factor / 2;

    /// <param name="work">What was timed.</param>
    /// <param name="ours">In nanoseconds.</param>
    /// <param name="peer">Who else did it.</param>
    /// <param name="theirs">In nanoseconds, or null if the peer is not installed.</param>
    /// <param name="atLeast">The target, if there is one.</param>
    public static Row Faster(string work, double ours, string peer, double? theirs, double? atLeast = null)
    {
        if (theirs is not { } time)
        {
            return new(work, Time(ours), peer, "skipped: not installed");
        }

        string verdict = Verdict(atLeast, time / ours >= atLeast, "at least");
        return new(work, Time(ours), peer, Time(time), Figure(time / ours) + "x faster", verdict);
    }

    public static Row Share(string work, double ours, string baseline, double theirs, double? atMost = null)
    {
        string verdict = Verdict(atMost, ours / theirs <= atMost, "at most");
        return new(work, Time(ours), baseline, Time(theirs), Figure(ours / theirs) + " of its time", verdict);
    }

    public static string Figure(double x) => x.ToString(x >= 100 ? "N0" : x >= 10 ? "F1" : "F2", null);

    public static string Time(double nanoseconds) => nanoseconds switch
    {
        < 1e4 => Figure(nanoseconds) + " ns",
        < 1e6 => Figure(nanoseconds / 1e3) + " µs",
        < 1e9 => Figure(nanoseconds / 1e6) + " ms",
        _ => Figure(nanoseconds / 1e9) + " s",
    };

    public static string Verdict(double? target, bool isMet, string bound) =>
        target is null ? "" : $"{bound} {target:#,0.##}: {(isMet ? "met" : "missed")}";

    /// <summary>The line in the manual, which has no targets.</summary>
    public override string ToString() => $"| {Work} | {Ours} | {Against} | {Theirs} | {Ratio} |";
}
