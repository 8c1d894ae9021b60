using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace PayoffDsl.Cli;

/// <summary>Shows the compiler's errors and warnings, each with its line of the user's file.</summary>
/// <param name="tree">The file.</param>
/// <param name="path">Its path, as the user gave it.</param>
internal sealed class CompilerMessages(SyntaxTree tree, string path)
{
    private const int ErrorsShown = 20;
    private const int LongestLineShown = 160;

    /// <summary>These are cached and shown again from other folders, so they give the file's name alone.</summary>
    public string[] Warnings(IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.Where(each => each.Severity == DiagnosticSeverity.Warning && IsInFile(each))
            .Select(each => Show(each, tree.FilePath)),
    ];

    public void RefuseErrors(IEnumerable<Diagnostic> diagnostics)
    {
        // Errors in generated code are echoes of the user's own, when there are any.
        Diagnostic[] errors = [.. diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error)];
        errors = errors.Any(IsInFile) ? [.. errors.Where(IsInFile)] : errors;
        if (errors.Length > 0)
        {
            IEnumerable<string> shown = errors.OrderBy(each => each.Location.SourceSpan.Start).Take(ErrorsShown)
                .Select(each => Show(each, path));
            throw new InputException(
                $"{path} has {Figures.Count(errors.Length, "error")}.\n{string.Join('\n', shown)}");
        }
    }

    private bool IsInFile(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().Path == tree.FilePath;

    private string Show(Diagnostic diagnostic, string file)
    {
        string message = $"{diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
        if (!IsInFile(diagnostic))
        {
            return $"{file}: {message}";
        }

        LinePosition start = diagnostic.Location.GetLineSpan().StartLinePosition;
        return Invariant($"{file}({start.Line + 1},{start.Character + 1}): {message}\n")
            + Underline(start, diagnostic.Location.SourceSpan.Length);
    }

    /// <summary>Returns a numbered line of the file, and a line of carets under a part of it.</summary>
    private string Underline(LinePosition start, int length)
    {
        string line = tree.GetText().Lines[start.Line].ToString().Replace('\t', ' ');
        int skipped = line.Length <= LongestLineShown ? 0 : Math.Max(0, start.Character - (LongestLineShown / 2));
        line = line[skipped..Math.Min(line.Length, skipped + LongestLineShown)];

        int indent = start.Character - skipped, width = Math.Max(1, Math.Min(length, line.Length - indent));
        string number = Invariant($"{start.Line + 1,5}"), margin = new(' ', number.Length);
        return $"{number} | {line}\n{margin} | {new string(' ', indent)}{new string('^', width)}";
    }
}
