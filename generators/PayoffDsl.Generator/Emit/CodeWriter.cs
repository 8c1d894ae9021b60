using System.Text;

namespace PayoffDsl.Generator.Emit;

/// <summary>Builds indented text, with at most one blank line in a row and none beside a brace.</summary>
internal sealed class CodeWriter
{
    public const string InheritDoc = "/// <inheritdoc/>";

    private readonly List<(int Depth, string Text)> lines = [];
    private int depth;
    private bool wantsBlank, atBlockStart = true;

    public bool IsEmpty => lines.Count == 0;

    public void Line(string line) => Line(line, depth);

    /// <summary>Writes some lines, of which an empty one stands for a blank.</summary>
    public void Lines(params IEnumerable<string> some)
    {
        foreach (string line in some)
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
    public void Inherited(params string[] member) => Lines([InheritDoc, .. member, ""]);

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
    public void Append(CodeWriter other)
    {
        other.lines.ForEach(line => Line(line.Text, depth + line.Depth));
        Blank();
    }

    public override string ToString()
    {
        var text = new StringBuilder(lines.Sum(line => (4 * line.Depth) + line.Text.Length + 1));
        foreach ((int indents, string line) in lines)
        {
            text.Append(' ', line is [] or ['#', ..] ? 0 : 4 * indents).Append(line).Append('\n');
        }

        return text.ToString();
    }

    private void Line(string line, int indents)
    {
        Cancellation.Check();
        if (wantsBlank && !atBlockStart)
        {
            lines.Add((0, ""));
        }

        (wantsBlank, atBlockStart) = (false, false);
        lines.Add((indents, line));
    }
}
