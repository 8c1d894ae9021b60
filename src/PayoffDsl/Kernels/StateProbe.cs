using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PayoffDsl.Kernels;

/// <summary>
/// While it is open, repeats the calls that this thread's kernels make of code with no source, to find hidden state.
/// </summary>
internal sealed class StateProbe : IDisposable
{
    // A change on one call in fifty slips through once in a billion runs.
    private const int Repeats = 1024;

    // A run of the default length can spare about this much, and a short one still has time for a quick call's repeats.
    private const int SamplesPerRepeat = 256;
    private const double MicrosecondsPerSample = 0.002, FewestMicroseconds = 500;

    [ThreadStatic]
    private static StateProbe? current;

    private readonly Dictionary<Delegate, int> callsBySite = new(ReferenceEqualityComparer.Instance);
    private readonly long samples;
    private readonly StateProbe? outer = current;

    /// <param name="samples">About how long the run is.</param>
    public StateProbe(long samples) => (this.samples, current) = (samples, this);

    public static StateProbe? Current => current;

    /// <summary>The members that have been called.</summary>
    public List<string> Called { get; } = [];

    /// <summary>Whether a member returned an object, which cannot be told from the next one.</summary>
    public bool HasBlindSpot { get; private set; }

    /// <summary>The first member that gave two results for the same arguments, or null.</summary>
    public string? Culprit { get; private set; }

    public void Dispose() => current = outer;

    public void Repeat<TArguments, T>(string name, TArguments arguments, Func<TArguments, T> call, T first)
    {
        int calls = ++CollectionsMarshal.GetValueRefOrAddDefault(callsBySite, call, out _);
        if (calls == 1 && !Called.Contains(name))
        {
            Called.Add(name);
        }

        // The later calls from one place, such as the steps of a loop, get fewer and fewer.
        int repeats = (int)Math.Clamp(samples / SamplesPerRepeat / calls, Repeats / calls / calls, Repeats);
        double microseconds = Math.Max(FewestMicroseconds, samples * MicrosecondsPerSample) / calls / calls;
        var pace = new Pace(repeats, TimeSpan.FromMicroseconds(microseconds));
        while (Culprit is null && pace.AllowsAnother())
        {
            bool? isSame = AreSame(first, call(arguments));
            Culprit = isSame is false ? name : null;
            if (isSame is null)
            {
                HasBlindSpot = true;
                return;
            }
        }
    }

    /// <summary>Returns null if there is no telling.</summary>
    private static bool? AreSame<T>(T first, T second) => (first, second) switch
    {
        // A sum that is taken on several threads may round differently each time.
        (double one, double other) => one.Equals(other) || Math.Abs(one - other) < 1e-12 * Math.Abs(one),
        _ when EqualityComparer<T>.Default.Equals(first, second) => true,
        (null or IConvertible, _) or (_, null) => false,
        (IList one, IList other) when one is not Array { Rank: > 1 } =>
            one.Count == other.Count ? AreAllSame(one.Count, i => AreSame(one[i], other[i])) : false,
        (ITuple one, ITuple other) when one.Length == other.Length =>
            AreAllSame(one.Length, i => AreSame(one[i], other[i])),
        _ => null,
    };

    private static bool? AreAllSame(int count, Func<int, bool?> areSameAt) =>
        Enumerable.Range(0, count).Aggregate<int, bool?>(true, (all, i) => all & areSameAt(i));
}
