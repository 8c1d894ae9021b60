using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using PayoffDsl.Scenarios;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: the contracts in one member of another contract, which hands
/// them its scenario. Its kernel reads what they pay as it reads the scenario. Outside a list there is one row.
/// </summary>
/// <param name="scenario">The holder's.</param>
/// <param name="path">The member's name, with <c>[]</c> for each index.</param>
/// <param name="hasGreeks">False for a member whose Greeks have no name, such as a static one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class HeldLegs(ScenarioBuffers scenario, string path, bool hasGreeks = true)
{
    private const string UsePortfolio = "To add up contracts on different dates, put them in a Portfolio.";

    private List<HeldLeg> earlier = [];

    /// <summary>What each row pays on one group of paths.</summary>
    public KernelArray Values { get; } = new();

    /// <summary>The adjoints of <see cref="Values"/>. They are zero between groups.</summary>
    public KernelArray ValuesBar { get; } = new();

    /// <summary>The rows' dates, end to end.</summary>
    public KernelArray Dates { get; } = new();

    /// <summary>The running sums of the holder's derivatives in <see cref="Dates"/>.</summary>
    public KernelArray DatesBar { get; } = new();

    /// <summary>Where each row's dates start, and last where they end.</summary>
    public KernelArray DateStarts { get; } = new();

    internal string Path => path;

    internal bool HasGreeks => hasGreeks;

    /// <summary>The rows that are not null.</summary>
    internal List<HeldLeg> Rows { get; private set; } = [];

    /// <summary>Forgets the rows.</summary>
    public void Clear()
    {
        (earlier, Rows) = (Rows, earlier);
        Rows.Clear();
        Values.Resize<Lanes>(0);
        Dates.Resize<double>(0);
        DateStarts.Zeroed<int>(1);
    }

    /// <summary>Adds a row, and does its path-invariant work.</summary>
    /// <param name="leg">The contract. The holder's kernel throws if it calls one that is null.</param>
    /// <param name="indices">Its index in each list on the way to it.</param>
    /// <param name="exactType">The class whose method the holder calls, if a derived one could hide that.</param>
    /// <exception cref="ArgumentException">The leg has a bad term, or does not fit the holder's scenario.</exception>
    public void Add(IContract? leg, ReadOnlySpan<int> indices = default, Type? exactType = null)
    {
        if (leg is not null)
        {
            string name = NameAt(indices);
            if (exactType is not null && leg.GetType() != exactType)
            {
                throw new ArgumentException(
                    $"{name} is a {leg.GetType().Name}, whose compiled code may not be that of {exactType.Name}. " +
                    "Declare it as an IContract, or as its own type.");
            }

            LegKernel kernel = Prepare(leg, name);
            Rows.Add(new(name, kernel, this, Values.Length));
            kernel.Terms.Dates.CopyTo(Dates.Extend<double>(kernel.Terms.Dates.Length));
        }

        Values.Push(Lanes.Zero);
        ValuesBar.Resize<Lanes>(Values.Length);
        DatesBar.Resize<Lanes>(Dates.Length);
        DateStarts.Push(Dates.Length);
    }

    private LegKernel Prepare(IContract leg, string name)
    {
        // A contract may hold itself.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var setting = new Setting(scenario.Assets, HasPast: scenario.Dates.Items<double>()[0] < 0);
        setting.Check(leg, name);
        double[] dates = setting.Dates([.. leg.Dates], name + ".Dates");
        RequireSameDates(dates, name);
        int normals = leg.ExtraNormals;
        Require.That(normals >= 0, normals, name + ".ExtraNormals", "zero or more");
        if (normals > scenario.Normals.Length)
        {
            throw new ArgumentException(
                $"{name} reads {normals} extra normal(s), but the contract that holds it asks for " +
                $"{scenario.Normals.Length}. Raise that contract's ExtraNormals, or put the legs in a Portfolio, " +
                "where each has its own.");
        }

        LegKernel? known = Rows.Count < earlier.Count ? earlier[Rows.Count].Kernel : null;
        if (known is not null && ReferenceEquals(known.Terms.Contract, leg)
            && known.Terms.Dates.Length == dates.Length && known.Terms.Normals.End.Value == normals)
        {
            known.Refresh();
            return known;
        }

        return new(new(1, leg, dates, [.. Enumerable.Range(0, dates.Length)], ..normals), scenario);
    }

    /// <summary>A leg finds its dates by their indices, so on any others it would be paid wrongly.</summary>
    private void RequireSameDates(double[] own, string name)
    {
        ReadOnlySpan<double> given = scenario.Dates.Items<double>();
        int date = given.CommonPrefixLength(own);
        if (date < own.Length)
        {
            string found = date < given.Length ? given[date].ToString(CultureInfo.InvariantCulture) : "no such date";
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture,
                $"{name}.Dates[{date}] is {own[date]}, but the scenario that it is handed has {found} there. " +
                $"A leg's dates must be the first dates of the contract that holds it. {UsePortfolio}"));
        }
    }

    private string NameAt(ReadOnlySpan<int> indices)
    {
        string name = path;
        foreach (int index in indices)
        {
            int inside = name.IndexOf("[]", StringComparison.Ordinal) + 1;
            name = name.Insert(inside, index.ToString(CultureInfo.InvariantCulture));
        }

        return name;
    }
}
