using System.Text.Json;

namespace PayoffDsl.Cli;

internal sealed class JsonBookWriter : IBookWriter, IDisposable
{
    private readonly Stream stream;
    private readonly Utf8JsonWriter json;
    private readonly BookColumn? id;
    private readonly List<(int Index, string Title)> carried;

    public JsonBookWriter(Stream stream, Book book)
    {
        (this.stream, json) = (stream, Json.WriterOn(stream));
        (id, carried) = (book.Header.Id, OutputColumns.Of(book.Header.Carried, []));
        json.WriteStartArray();
    }

    public void Write(PricedRow priced)
    {
        json.WriteStartObject();
        if (id is not null)
        {
            json.WriteString("id", priced.Row[id.Index]);
        }

        json.WriteValuation(priced.Valuation);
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
