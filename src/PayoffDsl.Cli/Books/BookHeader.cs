namespace PayoffDsl.Cli;

/// <summary>Where a book's table starts, what separates its cells, and what each column is.</summary>
internal sealed class BookHeader
{
    // Beside a column "Side", a column "Size" is another word and no slip.
    private const int ShortName = 4;

    private static readonly char[] Delimiters = [';', ',', '\t', '|'];

    private readonly BookFile file;
    private readonly Product product;

    /// <param name="file">The book.</param>
    /// <param name="product">Whose parameters the columns are.</param>
    /// <param name="delimiter">The separator that the user gave, or null to find it.</param>
    /// <param name="carried">The titles that the user says are no parameters.</param>
    public BookHeader(BookFile file, Product product, char? delimiter, IReadOnlyCollection<string> carried)
    {
        (this.file, this.product) = (file, product);
        (Delimiter, Row) = Find(delimiter is { } stated ? [stated] : Delimiters);

        HashSet<string> carriedKeys = [.. carried.Select(Names.Key)];
        int width = Array.FindLastIndex(Row.Cells, title => title.Length > 0) + 1;
        Columns = [.. Row.Cells.Take(width).Select((title, index) =>
            new BookColumn(index, title, carriedKeys.Contains(Names.Key(title)) ? null : ParameterOf(title)))];
        Parameters = [.. Columns.Where(column => column.Parameter is not null)];
        Id = Columns.FirstOrDefault(column => column.IsId);
        Carried = [.. Columns.Where(column => column.Parameter is null && column != Id)];
        Check([.. Carried.Where(column => column.Title.Length > 0 && !carriedKeys.Contains(Names.Key(column.Title)))]);
    }

    public char Delimiter { get; }

    public BookRow Row { get; }

    public IReadOnlyList<BookColumn> Columns { get; }

    public IReadOnlyList<BookColumn> Parameters { get; }

    public BookColumn? Id { get; }

    /// <summary>The columns other than the ID that go to the output as they are.</summary>
    public IReadOnlyList<BookColumn> Carried { get; }

    private string Place => file.Locate(Row.Line);

    /// <summary>
    /// The header is the early row that names the most parameters, under the delimiter that shows the most.
    /// </summary>
    private (char, BookRow) Find(char[] delimiters)
    {
        (char Delimiter, BookRow? Row, (int Names, int Cells) Score) best = default;
        InputException? refusal = null;
        bool isEmpty = true;
        Dictionary<string, int> scores = [];
        int ScoreOnce(string cell) => scores.TryGetValue(cell, out int known) ? known : scores[cell] = Score(cell);
        foreach (char delimiter in delimiters)
        {
            try
            {
                foreach (BookRow row in file.Rows(delimiter).Take(InputLimits.HeaderRows))
                {
                    isEmpty = false;
                    (int Names, int Cells) score =
                        (row.Cells.Distinct().Sum(ScoreOnce), row.Cells.Count(cell => cell.Length > 0));
                    if (score.Names > 0 && score.CompareTo(best.Score) > 0)
                    {
                        best = (delimiter, row, score);
                    }
                }
            }
            catch (InputException error)
            {
                // Under the wrong delimiter a row can run on. Under the right one, the survey meets this again.
                refusal ??= error;
            }
        }

        if (best.Row is not null)
        {
            return (best.Delimiter, best.Row);
        }

        string fault = isEmpty ? "is empty" : Invariant($"has no header in its first {InputLimits.HeaderRows} rows");
        string names = string.Join(", ", product.ParameterNames);
        throw refusal
            ?? new InputException($"{file.Name} {fault}. A book starts with a row of names, among ID, {names}.");
    }

    private int Score(string cell)
    {
        const int LongestTitle = 100;
        return cell.Length is 0 or > LongestTitle || !cell.Any(char.IsLetter) ? 0
            : BookColumn.IsIdTitle(cell) || product.Resolve(cell).Count > 0 ? 2
            : product.ParameterNames.Any(name => Names.IsMisspelling(cell, name)) ? 1
            : 0;
    }

    private string? ParameterOf(string title) => product.Resolve(title) switch
    {
        [] => null,
        [var only] => only,
        var several => throw new InputException(
            $"{Place}: the column {Failure.Quote(title)} could be {string.Join(" or ", several)}. Write it exactly."),
    };

    private void Check(List<BookColumn> unknown)
    {
        if (Parameters.GroupBy(column => column.Parameter).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new InputException($"{Place}: {string.Join(" and ", repeated)} both set {repeated.Key}. Remove one.");
        }

        // Carrying a column that was meant as a parameter would price every trade with the default.
        List<string> absent = [.. product.ParameterNames.Except(Parameters.Select(column => column.Parameter!))];
        foreach (BookColumn column in unknown)
        {
            string? meant = absent.Concat(product.ParameterNames.Where(name => Names.LastPart(name).Length > ShortName))
                .FirstOrDefault(name => Names.IsMisspelling(column.Title, name))
                ?? absent.Find(name => !product.Settings.ContainsKey(name) && Names.IsVariation(column.Title, name));
            if (meant is not null)
            {
                throw new InputException(
                    $"{Place}, {column} is no parameter of {product.Name}. Did you mean {meant}? " +
                    $"Rename it, or pass --carry \"{column.Title}\" to copy it to the output.");
            }
        }

        if (unknown.Count > 0)
        {
            Terminal.Warn($"{Place}: {product.Name} has no parameter for {string.Join(", ", unknown)}, so " +
                $"{(unknown.Count == 1 ? "it is" : "they are")} only carried to the output.");
        }

        foreach (BookColumn column in Parameters.Where(column => product.Settings.ContainsKey(column.Parameter!)))
        {
            Terminal.Warn($"{Place}, {column} overrides --set {column.Parameter}, except in its empty cells.");
        }
    }
}
