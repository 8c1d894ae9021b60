using System.Globalization;

namespace PayoffDsl.Markets.Numbers;

/// <summary>
/// Collects a market's numbers with their names and dates, and notes those that look like percentages.
/// </summary>
internal sealed class NumberList(DateOnly today)
{
    private readonly List<(string Name, double Value)> suspects = [];

    public List<double> Values { get; } = [];

    public List<int> Days { get; } = [];

    /// <summary>The Greeks to list. Two may be one number.</summary>
    public List<(KernelParameter Parameter, int Number)> Greeks { get; } = [];

    public int Count => Values.Count;

    public static string Show(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Returns the number's place.</summary>
    /// <param name="name">Its Greek's name.</param>
    /// <param name="value">Its value.</param>
    /// <param name="date">Its date, if it has one.</param>
    /// <param name="most">The size beyond which it looks like a percentage.</param>
    /// <param name="step">Its <see cref="KernelParameter.SmallStep"/>.</param>
    public int Add(
        string name, double value, DateOnly? date = null, double most = double.PositiveInfinity, double step = 0)
    {
        Greeks.Add((new(name) { SmallStep = step }, Count));
        Values.Add(value);
        Days.Add((date ?? today).DayNumber - today.DayNumber);
        suspects.AddRange(Math.Abs(value) > most ? [(name, value)] : []);
        return Count - 1;
    }

    public IEnumerable<Notice> Suspicions()
    {
        if (suspects is [(string name, double value), ..])
        {
            string others =
                suspects.Count == 1 ? "" : $" So do {GreekNames.List(suspects.Skip(1).Select(each => each.Name))}.";
            yield return new(
                NoticeKind.LooksLikePercentage,
                $"{name} is {Require.Show(value)}, which means {Require.Show(Math.Round(100 * value, 6))}%, and " +
                $"looks like a percentage.{others}",
                $"For {Require.Show(value)}%, write {Require.Show(Math.Round(value / 100, 10))}.")
            {
                Parameters = [.. suspects.Select(each => each.Name)],
            };
        }
    }
}
