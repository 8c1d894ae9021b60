using System.Text.Json;

namespace PayoffDsl.Cli;

internal sealed class JsonBookWriter : IBookWriter, IDisposable
{
    private readonly Stream stream;
    private readonly Utf8JsonWriter json;
    private readonly Column? id;
    private readonly List<(int Index, string Title)> carried;

    public JsonBookWriter(Stream stream, Book book, bool carriesAll)
    {
        (this.stream, json) = (stream, Json.WriterOn(stream));
        (id, carried) = (book.Layout[Role.ID], OutputColumns.Of(book.Carried(carriesAll), []));
        json.WriteStartArray();
    }

    public void Write(PricedRow priced)
    {
        json.WriteStartObject();
        if (id is not null)
        {
            json.WriteString("id", priced.Row[id.Index]);
        }

        json.WriteResult(priced.Result);
        json.WriteFigure("quantity", priced.Result is null ? double.NaN : priced.Position.Quantity);
        json.WriteFigure("value", priced.Value?.Value ?? double.NaN);
        json.WriteFigure("valueStandardError", priced.Value?.StandardError ?? double.NaN);
        if (priced.Error is not null)
        {
            json.WriteString("error", priced.Error);
        }

        if (carried.Count > 0)
        {
            json.WriteStartObject("columns");
            carried.ForEach(column => json.WriteString(column.Title, priced.Row[column.Index]));
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.Flush();
    }

    public void Finish()
    {
        json.WriteEndArray();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    public void Dispose() => json.Dispose();
}
