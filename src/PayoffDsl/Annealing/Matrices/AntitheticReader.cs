using System.Text;
using System.Text.Json;
using PayoffDsl.Fitting;
using static System.FormattableString;

namespace PayoffDsl.Annealing.Matrices;

/// <summary>Loads a saved matrix, and trusts nothing in the file.</summary>
internal static class AntitheticReader
{
    private const string WayOut = "Restore the file, or search again and save the result.";

    public static Antithetic Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(
                ReadUtf8(path), new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException(
                $"Cannot load '{path}'. It is truncated or is not valid JSON: {error.Message} {WayOut}", error);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot load '{path}'. {error.Message}");
        }
    }

    private static ReadOnlyMemory<byte> ReadUtf8(string path)
    {
        using FileStream stream = File.OpenRead(path);
        if (!stream.CanSeek)
        {
            throw new InvalidDataException("It is a pipe or a device. Copy it to a file first.");
        }

        if (stream.Length > AntitheticFormat.MaxBytes)
        {
            throw new InvalidDataException(Invariant(
                $"It is too large: {stream.Length} bytes, and the limit is {AntitheticFormat.MaxBytes}."));
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => bytes.AsMemory(3),
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
            _ => bytes,
        };
    }

    private static Antithetic Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !Says(root, "format", AntitheticFormat.Name))
        {
            throw new InvalidDataException(
                $"It is not a file that Antithetic.Save wrote, whose \"format\" is \"{AntitheticFormat.Name}\". " +
                "For a matrix of your own, use Antithetic.FromMatrix.");
        }

        int version = WholeNumber(root, "version", least: 1);
        if (version > AntitheticFormat.Version)
        {
            throw new InvalidDataException(
                Invariant($"It has version {version}, which is newer than the version {AntitheticFormat.Version} ") +
                "that this library reads. Upgrade PayoffDsl.");
        }

        int dimension = WholeNumber(root, "dimension", least: 0);
        if (dimension > KernelLimits.Dimension)
        {
            throw Edited(
                Invariant($"Its dimension of {dimension} is too large: the limit is {KernelLimits.Dimension}."));
        }

        Antithetic antithetic = root.TryGetProperty("signs", out JsonElement signs)
            ? ReadSigns(signs, dimension)
            : ReadMatrix(root, dimension);
        return Says(root, "checksum", AntitheticFormat.Checksum(antithetic))
            ? antithetic
            : throw Edited("Its checksum does not match its numbers.");
    }

    private static Antithetic ReadSigns(JsonElement element, int dimension)
    {
        CheckLength(element, "\"signs\"", dimension);
        double[] signs = [.. element.EnumerateArray().Select(Number)];
        CheckOrthogonal(signs.Aggregate(0.0, (worst, sign) => Math.Max(worst, Math.Abs((sign * sign) - 1))));
        return Antithetic.OfSigns(signs);
    }

    private static Antithetic ReadMatrix(JsonElement root, int dimension)
    {
        Subspace? subspace = null;
        if (root.TryGetProperty("basis", out JsonElement basis))
        {
            int directions = basis.ValueKind == JsonValueKind.Array ? basis.GetArrayLength() : 0;
            int most = Math.Min(dimension, Subspace.MaxRank);
            subspace = directions >= 1 && directions <= most
                ? new Subspace(dimension, OrthonormalRows(basis, "basis", directions, dimension))
                : throw Edited(Invariant($"Its \"basis\" has {directions} rows, and must have from 1 to {most}."));
        }
        else if (dimension > Antithetic.MaxDenseDimension)
        {
            throw Edited(Antithetic.TooLargeToBeDense(dimension));
        }

        int rank = subspace?.Rank ?? dimension;
        return Antithetic.Within(subspace, rank, OrthonormalRows(Property(root, "matrix"), "matrix", rank, rank));
    }

    private static double[] OrthonormalRows(JsonElement rows, string name, int count, int length)
    {
        // The shape comes first, so that a small file cannot ask for a large array.
        CheckLength(rows, $"\"{name}\"", count);
        foreach (JsonElement row in rows.EnumerateArray())
        {
            CheckLength(row, $"Each row of \"{name}\"", length);
        }

        double[] numbers = [.. rows.EnumerateArray().SelectMany(row => row.EnumerateArray()).Select(Number)];
        CheckOrthogonal(Orthogonality.Error(numbers, count, length));
        return numbers;
    }

    private static void CheckOrthogonal(double error)
    {
        if (!(error <= Orthogonality.Tolerance))
        {
            throw Edited(Antithetic.NotOrthogonal(error));
        }
    }

    private static void CheckLength(JsonElement list, string what, int length)
    {
        if (list.ValueKind != JsonValueKind.Array || list.GetArrayLength() != length)
        {
            string found =
                list.ValueKind == JsonValueKind.Array ? Invariant($"has {list.GetArrayLength()}") : "is no list";
            throw Edited(Invariant($"{what} must list {length} items to match the dimension, but {found}."));
        }
    }

    private static double Number(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Edited($"It has {Quote(element)} where a finite number belongs.");

    private static int WholeNumber(JsonElement root, string name, int least)
    {
        JsonElement element = Property(root, name);
        return element.ValueKind == JsonValueKind.Number && element.TryGetInt32(out int number) && number >= least
            ? number
            : throw Edited(
                Invariant($"Its \"{name}\" is {Quote(element)}, which is out of range or not a whole number."));
    }

    private static bool Says(JsonElement root, string name, string text) =>
        root.TryGetProperty(name, out JsonElement value) &&
        value.ValueKind == JsonValueKind.String &&
        value.ValueEquals(text);

    private static JsonElement Property(JsonElement root, string name) =>
        root.TryGetProperty(name, out JsonElement value) ? value : throw Edited($"It has no \"{name}\".");

    private static string Quote(JsonElement element) =>
        element.GetRawText() is { Length: <= 40 } text ? text : "a long value";

    private static InvalidDataException Edited(string cause) => new($"{cause} It was edited or damaged. {WayOut}");
}
