using System.Text.Json;

namespace PayoffDsl.Cli;

/// <summary>Results for programs, at full precision.</summary>
internal static class Json
{
    public static Utf8JsonWriter WriterOn(Stream stream) => new(stream, new JsonWriterOptions
    {
        Indented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    /// <summary>Prints one object.</summary>
    public static void Print(Action<Utf8JsonWriter> writeMembers)
    {
        using (Utf8JsonWriter json = WriterOn(Terminal.OutStream))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        Terminal.Print();
    }

    /// <summary>JSON has no infinity or NaN, so those are null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteParameters(this Utf8JsonWriter json, IEnumerable<ParameterRow> rows) =>
        json.WriteObjects("parameters", rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteString("type", row.Type);
            json.WriteString("value", row.Value);
        });

    public static void WriteValuation(this Utf8JsonWriter json, Valuation? valuation) =>
        json.WriteResult(valuation is null ? null : TradeResult.Of(valuation));

    /// <summary>Writes a price's members, which for no price are a null price and error.</summary>
    public static void WriteResult(this Utf8JsonWriter json, TradeResult? result)
    {
        json.WriteFigure("price", result?.Price.Value ?? double.NaN);
        json.WriteFigure("standardError", result?.Price.StandardError ?? double.NaN);
        json.WriteFigure("stepError", result?.StepError ?? double.NaN);
        if (result is null)
        {
            return;
        }

        json.WriteNumber("samples", result.Samples);
        json.WriteNumber("evaluations", result.Evaluations);
        json.WriteFigure("gain", result.Gain);
        json.WriteString("plan", result.Plan);
        if (result.Greeks is not null)
        {
            json.WriteGreeks("greeks", result.Greeks);
        }

        if (result.SecondOrder.Count > 0)
        {
            json.WriteStartObject("secondOrder");
            foreach (IGrouping<string?, NamedGreek> row in result.SecondOrder.GroupBy(greek => greek.First))
            {
                json.WriteGreeks(row.Key!, row);
            }

            json.WriteEndObject();
        }

        json.WriteStrings("warnings", result.Warnings);
        json.WriteObjects("notices", result.Remarks, remark =>
        {
            json.WriteString("kind", remark.Kind);
            json.WriteString("message", remark.Message);
            json.WriteBoolean("isWarning", remark.IsWarning);
            json.WriteStrings("parameters", remark.Parameters);
            if (remark.Place is { } place)
            {
                json.WriteString("file", place.File);
                json.WriteNumber("line", place.Line);
                json.WriteString("code", place.Code);
            }
        });
    }

    public static void WriteInterruption(this Utf8JsonWriter json, bool wasInterrupted)
    {
        if (wasInterrupted)
        {
            json.WriteBoolean("interrupted", true);
        }
    }

    private static void WriteGreeks(this Utf8JsonWriter json, string title, IEnumerable<NamedGreek> greeks)
    {
        json.WriteStartObject(title);
        foreach ((string name, Measured greek, _) in greeks)
        {
            json.WriteStartObject(name);
            json.WriteFigure("value", greek.Value);
            json.WriteFigure("standardError", greek.StandardError);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
