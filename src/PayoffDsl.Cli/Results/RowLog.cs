using System.Text.RegularExpressions;

namespace PayoffDsl.Cli;

/// <summary>Prints the first of each kind of error and warning, and counts the rest. The output has them all.</summary>
internal sealed partial class RowLog(Book book) : IBookWriter
{
    private const int ShownOfAKind = 5, MostKinds = 20;

    private readonly Tally errors = new("error", Terminal.Error), warnings = new("warning", Terminal.Warn);
    private readonly HashSet<string> ofMarket = [];

    public void Write(PricedRow priced)
    {
        if (priced.Error is { } error)
        {
            errors.Add(priced.Row.Line, error, error[book.Locate(priced.Row).Length..]);
        }
        else if (priced.Position.Doubt is { } doubt)
        {
            warnings.Add(priced.Row.Line, $"{book.Locate(priced.Row)}, {doubt} The row has no value.", doubt);
        }

        foreach (Remark remark in priced.Result?.Remarks.Where(remark => remark.IsWarning) ?? [])
        {
            if (!remark.IsOfMarket)
            {
                warnings.Add(priced.Row.Line, $"{book.Locate(priced.Row)}: {remark.Message}", remark.Message);
            }
            else if (ofMarket.Count < MostKinds && ofMarket.Add(remark.Message))
            {
                Terminal.Warn(remark.Message);
            }
        }
    }

    public void Finish()
    {
        warnings.Finish();
        errors.Finish();
    }

    // Messages are of a kind if they differ only in the cell's text, and in numbers other than the column's.
    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)|(?<!column [0-9]*)-?[0-9][-0-9.,eE+]*")]
    private static partial Regex Particulars();

    private sealed class Tally(string noun, Action<string> print)
    {
        private readonly OrderedDictionary<string, (int Line, long Count)> kinds = [];
        private long others;

        public void Add(int line, string message, string finding)
        {
            string kind = Particulars().Replace(finding, "");
            if (!kinds.TryGetValue(kind, out (int Line, long Count) seen) && kinds.Count >= MostKinds)
            {
                others++;
                return;
            }

            kinds[kind] = (seen.Count == 0 ? line : seen.Line, seen.Count + 1);
            if (seen.Count < ShownOfAKind)
            {
                print(message);
            }
        }

        public void Finish()
        {
            foreach ((int line, long count) in kinds.Values.Where(kind => kind.Count > ShownOfAKind))
            {
                print(Invariant($"{Figures.Count(count, "row")} in all have the {noun} of line {line}. ") +
                    "--out and --json list each.");
            }

            if (others > 0)
            {
                print($"There are {Figures.Count(others, $"other {noun}")}, which --out and --json list.");
            }
        }
    }
}
