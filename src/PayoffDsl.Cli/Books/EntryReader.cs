using System.Collections.Concurrent;
using PayoffDsl.Contracts;

namespace PayoffDsl.Cli;

/// <summary>Turns a row into a position and a trade. Threads share it.</summary>
internal sealed class EntryReader(BookLayout layout, IReadOnlyList<Notation> notations)
{
    private const int MostMatricesKept = 64;

    private static readonly string[] NeverZero = ["spot", "strike", "barrier", "volatility"];
    private static readonly string[] OftenZero =
        ["rate", "dividend", "dividendyield", "yield", "coupon", "rebate", "correlation"];

    private readonly ConcurrentDictionary<string, Lazy<LabelledMatrix>> matrices = [];
    private readonly string? usualUnderlying = layout.Products.Assigned(nameof(Role.Underlying));
    private readonly string? usualQuantity = layout.Products.Assigned(nameof(Role.Quantity));

    /// <summary>A list of one product needs no quantities, so a fault in one costs its row only the value.</summary>
    private bool NeedsQuantities => layout.IsMixed || layout.Products.Markets is not null;

    public BookEntry Read(SheetRow row)
    {
        string named = layout.Cell(row, Role.Underlying) is { Length: > 0 } cell ? cell : usualUnderlying ?? "";
        var position = new Position(0, named, layout.Cell(row, Role.Book));
        try
        {
            layout.Header.CheckWidth(row);
            (Product product, string? right) = layout.Choose(row);
            string[] assets = product.IsContract && layout.Products.Job.Market is { } market
                ? market.Find(named)
                : MarketData.Split(named);
            position = position with { Underlying = string.Join('+', assets.Order(StringComparer.Ordinal)) };
            var trade = new Trade(product.FullName, Terms(row, layout.For(product), right), assets);
            return new(row, WithQuantity(position, row), trade, null);
        }
        catch (InputException error)
        {
            return new(row, position, null, TradeOutcome.Failed(error));
        }
    }

    /// <summary>Returns what an accountant's dash stands for: zero, or nothing where there is no zero.</summary>
    private static string ForDash(Parameter parameter)
    {
        string word = Names.Letters(Names.LastPart(parameter.Name));
        bool mayBeZero = OftenZero.Contains(word) || parameter.Default is 0 or 0.0
            || (parameter.IsRequired && !NeverZero.Contains(word));
        return parameter.Type == typeof(string) ? "-"
            : !ValueReader.IsNumber(parameter.Type) ? ""
            : mayBeZero && !parameter.IsTime ? "0"
            : throw new InputException(
                "A dash could be zero, or no value. Write 0, or leave the cell empty.", parameter.Name);
    }

    private Dictionary<string, Setting> Terms(SheetRow row, ProductColumns mapping, string? right)
    {
        Product product = mapping.Product;
        var settings = new Dictionary<string, Setting>(product.Settings);
        DateOnly? today = layout.Cell(row, Role.Today).Length > 0
            ? Read(row, Role.Today, WrittenDate.Read)
            : layout.Options.Reading.Today;
        foreach ((string name, Column column) in mapping.Columns)
        {
            Parameter parameter = product.Parameters[name].First();

            // Some exports drop the empty cells at the end of a row, and a mixed book has many.
            bool decides = parameter.Type.IsEnum && parameter.Type != typeof(WrittenOn);
            string cell = column.Index < row.Cells.Length || (layout.IsMixed && !decides)
                ? row[column.Index]
                : throw new InputException("The row ends before this column.", name);
            cell = WrittenNumber.IsDash(cell) ? ForDash(parameter) : cell;
            if (cell.Length > 0)
            {
                Notation notation = notations[column.Index].For(row.KindOf(column.Index));
                settings[name] = new(cell, notation with { Today = today, NeedsStart = product.NeedsStart })
                {
                    Matrix = product.NamesMatrix(name, cell) ? Load(cell, name) : null,
                };
            }
        }

        if (right is not null)
        {
            SetRight(settings, mapping, right);
        }

        return settings;
    }

    /// <summary>A product's name such as "European put" gives its type, which no cell may contradict.</summary>
    private static void SetRight(Dictionary<string, Setting> settings, ProductColumns mapping, string right)
    {
        string name = mapping.Right ?? throw new InputException(
            $"{mapping.Product.Payoff.Type.Name} has no choice of call or put.", nameof(Role.Product));
        if (settings.GetValueOrDefault(name) is { Notation.IsCommandLine: false } cell
            && Names.Key($"{mapping.Product.Parameters[name].First().Read(cell)}") != right)
        {
            throw new InputException($"{Failure.Quote(cell.Text)} contradicts the product, which is a {right}.", name);
        }

        settings[name] = new(right, Notation.CommandLine);
    }

    private LabelledMatrix Load(string cell, string parameter)
    {
        if (matrices.Count > MostMatricesKept)
        {
            matrices.Clear();
        }

        try
        {
            string path = MatrixFile.PathIn(cell, layout.Options.Folder);
            return matrices.GetOrAdd(path, _ => new(() => MatrixFile.Load(path, layout.Options.Reading))).Value;
        }
        catch (InputException error)
        {
            throw new InputException(error.Message, parameter);
        }
    }

    private Position WithQuantity(Position position, SheetRow row)
    {
        try
        {
            return position with { Quantity = QuantityOf(row) };
        }
        catch (InputException error) when (!NeedsQuantities && Enum.TryParse(error.Parameter, out Role role))
        {
            return position with { Quantity = double.NaN, Doubt = $"{layout[role]}: {error.Message}" };
        }
    }

    private double QuantityOf(SheetRow row)
    {
        bool IsBlank(Role role) => layout[role] is not null && layout.Cell(row, role) == "";
        bool hasGap = (IsBlank(Role.Quantity) && usualQuantity is null)
            || (IsBlank(Role.Side) && !layout.Cell(row, Role.Quantity).StartsWith('-'));
        if (hasGap && !NeedsQuantities)
        {
            return double.NaN;
        }

        static double Number(string cell, Notation notation) =>
            WrittenNumber.IsDash(cell) ? 0 : WrittenNumber.ReadDouble(
                cell, notation.AssumesPoint ? notation with { DecimalMark = notation.DecimalMark ?? '.' } : notation);
        double quantity = usualQuantity is not null && layout.Cell(row, Role.Quantity) == ""
            ? Number(usualQuantity, Notation.CommandLine)
            : layout[Role.Quantity] is null ? 1
            : Read(row, Role.Quantity, Number);
        double multiplier =
            layout.Cell(row, Role.Multiplier) == "" || WrittenNumber.IsDash(layout.Cell(row, Role.Multiplier))
            ? 1
            : Read(row, Role.Multiplier, Number);
        if (layout[Role.Side] is null || (quantity <= 0 && layout.Cell(row, Role.Side) == ""))
        {
            return quantity * multiplier;
        }

        // Many systems sign a sale's quantity as well.
        return multiplier * Read(row, Role.Side, (cell, notation) => WrittenChoice.Side(cell, notation.HasSigns) switch
        {
            null => throw new InputException($"{Failure.Quote(cell)} is neither Buy nor Sell."),
            > 0 when quantity < 0 => throw new InputException("A purchase cannot have a negative quantity."),
            var sign => sign.Value * Math.Abs(quantity),
        });
    }

    private T Read<T>(SheetRow row, Role role, Func<string, Notation, T> read)
    {
        int column = layout[role]!.Index;
        try
        {
            return row[column].Length > 0
                ? read(row[column], notations[column].For(row.KindOf(column)))
                : throw new InputException("The cell is empty.");
        }
        catch (InputException error)
        {
            throw new InputException(error.Message, $"{role}");
        }
    }
}
