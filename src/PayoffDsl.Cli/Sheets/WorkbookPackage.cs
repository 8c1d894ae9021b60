using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using System.Xml.Linq;

namespace PayoffDsl.Cli;

/// <summary>What the reader of cells does not check: a workbook's size, its checksums, and formulas' values.</summary>
internal sealed class WorkbookPackage : IDisposable
{
    private readonly string name;
    private readonly ZipArchive archive;

    public WorkbookPackage(string name, Stream stream)
    {
        (this.name, archive) = (name, new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));

        // No more of a part is ever unpacked than the size that it declares. All but the sheets is held in memory.
        double Size(Func<ZipArchiveEntry, bool> counts) => archive.Entries.Where(counts).Sum(e => (double)e.Length);
        if (Size(_ => true) > InputLimits.BookBytes || Size(IsHeld) > InputLimits.WorkbookTextBytes)
        {
            throw new InputException(
                Invariant($"{name} is past the limit of {InputLimits.BookBytes >> 20:N0} MiB once unpacked, or of ") +
                Invariant($"{InputLimits.WorkbookTextBytes >> 20} MiB of text and styles. Split it, or use CSV."));
        }

        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            if (entry.IsEncrypted)
            {
                throw new InputException($"{name} is protected by a password. Save it as .xlsx, with none.");
            }

            var checksum = new Crc32();
            using Stream part = entry.Open();
            checksum.Append(part);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException($"Its part {Failure.Quote(entry.FullName)} fails its checksum.");
            }
        }
    }

    /// <summary>Finds the formulas that were saved with no value, which would pass for empty cells.</summary>
    public HashSet<(int Line, int Column)> Uncalculated(string sheet)
    {
        HashSet<(int, int)> found = [];
        using XmlReader? xml = PartOf(sheet) is { } part ? Open(part) : null;
        (int line, int column, bool isText, bool awaitsValue) = (0, 0, false, false);
        while (xml?.Read() == true)
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (line, column) = (int.TryParse(xml["r"], out int stated) ? stated : line + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml["r"] is { } place ? ColumnOf(place) : column + 1;
                    isText = xml["t"] is "str" or "inlineStr";
                    break;
                case (XmlNodeType.Element, "f"):
                    awaitsValue = !isText;
                    break;
                case (XmlNodeType.Element, "v") when awaitsValue && !xml.IsEmptyElement:
                    awaitsValue = xml.Read() && xml.NodeType != XmlNodeType.Text;
                    break;
                case (XmlNodeType.EndElement, "c") when awaitsValue:
                    awaitsValue = false;
                    if (found.Add((line, column)) && found.Count > InputLimits.ListItems)
                    {
                        throw new InputException($"{name} has formulas with no values. Open it and save it again.");
                    }

                    break;
            }
        }

        return found;
    }

    public void Dispose() => archive.Dispose();

    private static bool IsHeld(ZipArchiveEntry entry) =>
        Path.GetExtension(entry.Name).ToLowerInvariant() is ".xml" or ".rels"
        && !entry.FullName.Contains("worksheets/sheet", StringComparison.OrdinalIgnoreCase);

    private static int ColumnOf(string place) => Math.Min(
        InputLimits.Columns,
        place.TakeWhile(char.IsAsciiLetterUpper).Take(3).Aggregate(0, (sum, letter) => (26 * sum) + letter - '@')) - 1;

    private static XmlReader Open(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new() { CloseInput = true });

    private ZipArchiveEntry? Part(string ending) => archive.Entries.FirstOrDefault(
        entry => ("/" + entry.FullName).EndsWith("/" + ending.TrimStart('/'), StringComparison.OrdinalIgnoreCase));

    private ZipArchiveEntry? PartOf(string sheet)
    {
        string? Find(string part, string key, string? value, string wanted)
        {
            using XmlReader? xml = Part(part) is { } entry ? Open(entry) : null;
            return xml is null ? null : XDocument.Load(xml).Descendants()
                .Where(element => element.Attribute(key)?.Value == value).Attributes()
                .FirstOrDefault(attribute => attribute.Name.LocalName == wanted)?.Value;
        }

        string? id = Find("workbook.xml", "name", sheet, "id");
        return Find("workbook.xml.rels", "Id", id, "Target") is { } target ? Part(target) : null;
    }
}
