using System.Globalization;

namespace PayoffDsl.Cli;

/// <summary>Reads the text of a cell or an option as a value of a parameter's type.</summary>
internal static class ValueReader
{
    /// <summary>What stands for a workbook's formula that was saved with no value.</summary>
    public const string Uncalculated = "#FORMULA WITH NO SAVED VALUE";

    // With the words that Excel writes in German, French, Spanish, Italian, Portuguese and Dutch.
    private static readonly string[] Truths =
        ["true", "yes", "y", "1", "wahr", "vrai", "verdadero", "vero", "verdadeiro", "waar"];
    private static readonly string[] Falsehoods = ["false", "no", "n", "0", "falsch", "faux", "falso", "onwaar"];

    public static bool CanRead(Type type) => ListType.ScalarOf(type) is var scalar
        && (IsNumber(scalar) || scalar.IsEnum || scalar == typeof(bool) || scalar == typeof(string) || IsDate(scalar));

    public static bool IsNumber(Type type) =>
        !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static object Read(Type type, string text, Notation notation)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(string))
        {
            return text;
        }

        text = Typography.Plain(text);
        return ListType.ItemOf(type) is { } item ? ReadList(type, item, text, notation)
            : type == typeof(double) ? WrittenNumber.ReadDouble(text, notation)
            : IsNumber(type) ? ReadNumber(type, text, notation)
            : type.IsEnum ? ReadChoice(type, text, notation)
            : type == typeof(bool) ? ReadTruth(text)
            : IsDate(type) ? ReadDate(type, text, notation)
            : throw new InputException($"A {type.Name} cannot be given as text. Give it a default in the file.");
    }

    /// <summary>Names a type for people.</summary>
    public static string Describe(Type type)
    {
        Type scalar = ListType.ScalarOf(type);
        string name = scalar.IsEnum ? string.Join("|", Enum.GetNames(scalar))
            : IsNumber(scalar) ? (HasFractions(scalar) ? "number" : "integer")
            : scalar == typeof(bool) ? "true|false"
            : scalar == typeof(string) ? "text"
            : IsDate(scalar) ? "date"
            : scalar.Name;
        return ListType.Depth(type) switch
        {
            0 => name,
            var depth => $"{(depth == 1 ? "list" : "matrix")} of {name}{(IsNumber(scalar) ? "s" : "")}",
        };
    }

    private static bool HasFractions(Type type) => Type.GetTypeCode(type) is >= TypeCode.Single and <= TypeCode.Decimal;

    public static bool IsDate(Type type) => type == typeof(DateOnly) || type == typeof(DateTime);

    private static object ReadNumber(Type type, string text, Notation notation)
    {
        try
        {
            decimal value = decimal.Parse(
                WrittenNumber.Spell(text, notation), NumberStyles.Float, CultureInfo.InvariantCulture);
            return HasFractions(type) || decimal.IsInteger(value)
                ? Convert.ChangeType(value, type, CultureInfo.InvariantCulture)
                : throw new InputException($"{Failure.Quote(text)} is not a whole number.");
        }
        catch (OverflowException)
        {
            throw new InputException($"{Failure.Quote(text)} is out of the range of {type.Name}.");
        }
    }

    private static object ReadChoice(Type type, string text, Notation notation) =>
        WrittenChoice.Find(type, text, notation.HasSigns) is { } match
            ? Enum.Parse(type, match)
            : throw Names.Unknown(type.Name, text, Enum.GetNames(type));

    private static bool ReadTruth(string text)
    {
        bool isTrue = Truths.Contains(text, StringComparer.OrdinalIgnoreCase);
        return isTrue || Falsehoods.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? isTrue
            : throw new InputException($"{Failure.Quote(text)} is neither true nor false.");
    }

    private static object ReadDate(Type type, string text, Notation notation)
    {
        DateOnly day = WrittenDate.Read(text, notation);
        return type == typeof(DateOnly) ? day : day.ToDateTime(TimeOnly.MinValue);
    }

    private static object ReadList(Type type, Type item, string text, Notation notation)
    {
        if (type.IsArray && type.GetArrayRank() > 1)
        {
            return ReadRectangle(item, type.GetArrayRank(), text, notation);
        }

        bool isFlat = ListType.Depth(item) == 0;
        string[] parts = isFlat
            ? WrittenList.Items(text, notation, HasFractions(ListType.ScalarOf(item)))
            : WrittenList.Rows(text);
        var items = Array.CreateInstance(item, parts.Length);
        for (int i = 0; i < parts.Length; i++)
        {
            items.SetValue(Read(item, parts[i], notation), i);
        }

        return ListType.Wrap(type, items);
    }

    private static Array ReadRectangle(Type item, int rank, string text, Notation notation)
    {
        Type rowType = rank == 2 ? item.MakeArrayType() : item.MakeArrayType(rank - 1);
        Array[] rows = [.. WrittenList.Rows(text).Select(row => (Array)Read(rowType, row, notation))];
        int[] ShapeOf(Array? row) => [.. Enumerable.Range(0, rank - 1).Select(axis => row?.GetLength(axis) ?? 0)];
        int[] shape = ShapeOf(rows.FirstOrDefault());
        if (rows.Any(row => !ShapeOf(row).SequenceEqual(shape)))
        {
            throw new InputException(
                $"The rows of {Failure.Quote(text)} differ in length. Write a matrix as [[1, 0.5], [0.5, 1]].");
        }

        var matrix = Array.CreateInstance(item, [rows.Length, .. shape]);
        if (matrix.Length > InputLimits.MatrixItems)
        {
            throw new InputException(
                Invariant($"The matrix has {matrix.Length:N0} items, and the limit is {InputLimits.MatrixItems:N0}."));
        }

        int[] index = new int[rank];
        foreach (object value in rows.SelectMany(row => row.Cast<object>()))
        {
            matrix.SetValue(value, index);
            for (int axis = rank - 1; axis >= 0 && ++index[axis] == matrix.GetLength(axis); axis--)
            {
                index[axis] = 0;
            }
        }

        return matrix;
    }
}
