using System.Text;

namespace PayoffDsl.Generator.Emit;

/// <summary>Builds indented text, with at most one blank line in a row and none beside a brace.</summary>
internal sealed class CodeWriter
{
    public const string InheritDoc = "/// <inheritdoc/>";

    private readonly StringBuilder text = new();
    private int depth;
    private bool wantsBlank, atBlockStart = true;

    public bool IsEmpty => text.Length == 0;

    public void Line(string line)
    {
        Cancellation.Check();
        if (wantsBlank && !atBlockStart)
        {
            text.Append('\n');
        }

        (wantsBlank, atBlockStart) = (false, false);
        text.Append(' ', line.StartsWith("#", StringComparison.Ordinal) ? 0 : 4 * depth).Append(line).Append('\n');
    }

    /// <summary>Writes some lines, of which an empty one stands for a blank.</summary>
    public void Lines(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            if (line.Length == 0)
            {
                Blank();
            }
            else
            {
                Line(line);
            }
        }
    }

    /// <summary>Writes a member that overrides or implements another, and has no body in braces.</summary>
    public void Inherited(params string[] lines) => Lines([InheritDoc, .. lines, ""]);

    /// <summary>Writes a member that overrides or implements another.</summary>
    public void Inherited(string header, Action body, string open = "{", string close = "}")
    {
        Line(InheritDoc);
        Block(header, body, open, close);
    }

    public void Blank() => wantsBlank = true;

    /// <summary>Writes a header and a body in braces.</summary>
    public void Block(string header, Action body, string open = "{", string close = "}")
    {
        // An else stays against the brace before it.
        wantsBlank &= header != "else";
        Line(header);
        Line(open);
        (depth, atBlockStart) = (depth + 1, true);
        body();
        (depth, wantsBlank, atBlockStart) = (depth - 1, false, false);
        Line(close);
        Blank();
    }

    /// <summary>Writes what another writer holds, at this one's depth.</summary>
    public void Append(CodeWriter other) => Lines(other.ToString().Split('\n'));

    public override string ToString() => text.ToString();
}
