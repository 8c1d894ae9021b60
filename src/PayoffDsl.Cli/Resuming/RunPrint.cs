using System.CommandLine;
using System.Security.Cryptography;

namespace PayoffDsl.Cli;

/// <summary>
/// Digests of all that a book's results depend on. Where they go, and who prices them, is no part of it.
/// </summary>
/// <param name="Book">The book's bytes.</param>
/// <param name="Market">The names and bytes of the market's files.</param>
/// <param name="Code">The C# file's bytes.</param>
/// <param name="Options">The flags that change a result, and the files that they name.</param>
internal sealed record RunPrint(string Book, string Market, string Code, string Options)
{
    private static Option[] Deciding =>
    [
        Cli.Options.Payoff, Cli.Options.Model, Cli.Options.Set, Cli.Options.Today, Cli.Options.DateOrder,
        Cli.Options.Method, Cli.Options.Samples, Cli.Options.Tolerance, Cli.Options.RelativeTolerance, Cli.Options.Seed,
        Cli.Options.SecondOrder, Cli.Options.Sheet, Cli.Options.Column, Cli.Options.Carry, Cli.Options.Decimal,
        Cli.Options.Delimiter, Cli.Options.Encoding,
    ];

    public static RunPrint Of(Request request, SheetFile book, PricingJob job)
    {
        string? market = request.Get(Cli.Options.Market);
        IEnumerable<string> sheets = market is null ? [] : MarketSheets.FilesOf(market)
            .Select(file => (Directory.Exists(market) ? Path.GetFileName(file) : "") + OfFile(file));
        IEnumerable<string> flags = Deciding.SelectMany(request.Words, (option, word) => $"{option.Name}={word}");
        IEnumerable<string> files = request.MatrixFiles.Append(request.Get(Cli.Options.Antithetic)).Select(OfFile);
        string[] wanted = [job.WithGreeks ? "greeks" : "", job.WithCashFlows ? "cash flows" : ""];
        return new(book.Digest(), Digest(sheets), OfFile(request.File), Digest([.. flags, .. files, .. wanted]));
    }

    public static string Digest(IEnumerable<string> lines) =>
        Convert.ToHexStringLower(SHA256.HashData(Terminal.Utf8.GetBytes(string.Join('\n', lines))));

    /// <summary>Names what is not as it was, or returns null.</summary>
    public string? ChangeFrom(RunPrint earlier) =>
        Book != earlier.Book ? "the book has"
        : Market != earlier.Market ? "the market has"
        : Code != earlier.Code ? "the C# file has"
        : Options != earlier.Options ? "the options have"
        : null;

    private static string OfFile(string? path) =>
        File.Exists(path) ? Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))) : "";
}
