using System.CommandLine;

namespace PayoffDsl.Cli;

/// <summary>Every argument and option. Numbers arrive as text, so that they are read as a book's cells are.</summary>
internal static class Options
{
    public static Argument<string?> File { get; } = new("file")
    {
        Description =
            "A C# file of payoffs and models. It runs as code, with your rights: use only files that you trust.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Option<string> Payoff { get; } = Text(
        "--payoff", "name", "The payoff, if the file has several, or a shipped contract.");

    public static Option<string> Model { get; } = Text(
        "--model", "name", "The model, for a contract that reads a scenario.");

    public static Option<string[]> Set { get; } = new("--set")
    {
        Description = "Sets a parameter, such as Strike=100, Model.Spot=105 or Dates=0.5,1. Repeat it for each.",
        HelpName = "Name=value",
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Prints JSON, at full precision." };

    public static Option<string> Method { get; } = Text(
        "--method", "name", $"One of {string.Join(", ", Methods.All.Select(each => each.Name))}. The default is auto.");

    public static Option<string> Antithetic { get; } = Text(
        "--antithetic", "file", "Pairs the draws by a matrix that 'optimize' saved.");

    public static Option<string> Samples { get; } = Text(
        "--samples", "count", "The number of samples, or with a tolerance the most.");

    public static Option<string> Tolerance { get; } = Text("--tolerance", "error", "Stops at this standard error.");

    public static Option<string> RelativeTolerance { get; } = Text(
        "--relative-tolerance", "share", "Stops when the standard error is this share of the price.");

    public static Option<string> Seed { get; } = Text(
        "--seed", "integer", "Fixes the result to the bit. The default is 0.");

    public static Option<string> Threads { get; } = Text(
        "--threads", "count", "The most threads to use. The default is one for each core.");

    public static Option<string[]> SecondOrder { get; } = new("--second-order")
    {
        Description = "Differentiates every Greek again in a parameter, such as Model.Spot. Repeat it for each.",
        HelpName = "Name",
    };

    public static Option<string> Book { get; } = Text(
        "--book",
        "file",
        "A CSV or .xlsx file with a trade on each row and a parameter in each column, or - for standard input.");

    public static Option<string> Out { get; } = Text(
        "--out", "file", "Writes a book's results to a .csv, .xlsx or .json file. - is standard output.");

    public static Option<string> Totals { get; } = Text(
        "--totals", "file", "Writes a book's totals and summed Greeks to a .csv, .xlsx or .json file.");

    public static Option<string> Market { get; } = Text(
        "--market",
        "file",
        "A workbook, or a folder of CSV files, of spots, curves, surfaces, fixings and correlations.");

    public static Option<string> Today { get; } = Text(
        "--today", "date", "The date that dates and tenors count from, if there is no market.");

    public static Option<string> DateOrder { get; } = Text(
        "--date-order", "dmy|mdy", "Whether the day or the month is first in 01/02/2027, if no other date shows it.");

    public static Option<string> Sheet { get; } = Text(
        "--sheet", "name", "The workbook's sheet of trades, if it has several.");

    public static Option<string[]> Column { get; } = new("--column")
    {
        Description = "Says what a column of the book is, such as PC=Type or Nominal=Quantity. Repeat it for each.",
        HelpName = "Title=Parameter",
    };

    public static Option<bool> CarryAll { get; } =
        new("--carry-all") { Description = "Copies every column of the book to the output, the parameters too." };

    public static Argument<string> ExampleMarket { get; } =
        new("market") { Description = "A new .xlsx workbook, or a new folder for CSV files." };

    public static Option<string> ExampleBook { get; } = Text(
        "--book", "file", "Also writes a book of trades on that market, to a new .csv or .xlsx file.");

    public static Option<string> Decimal { get; } = Text(
        "--decimal", "point|comma", "The book's decimal mark, if its cells do not show it.");

    public static Option<string> Delimiter { get; } = Text(
        "--delimiter", "character|tab", "The book's separator, if it is not a comma, a semicolon, a tab or a bar.");

    public static Option<string> Encoding { get; } = Text(
        "--encoding", "name", "The book's code page, such as windows-1251.");

    public static Option<string[]> Carry { get; } = new("--carry")
    {
        Description = "Copies a column of the book to the output, and does not take it for a parameter.",
        HelpName = "column",
    };

    public static Option<string> Save { get; } = Text("--save", "file", "Writes the matrix, for --antithetic.");

    public static Option<string> Iterations { get; } = Text(
        "--iterations", "count", "The number of steps of the search.");

    public static Option<bool> Paper { get; } =
        new("--paper") { Description = "Runs the paper's iteration, not the faster default search." };

    public static Option<string> Report { get; } = Text(
        "--report", "file", "Writes a self-contained HTML report with plots: of the methods, or of a book's risk.");

    public static Option<bool> Resume { get; } =
        new("--resume") { Description = "Goes on from the finished rows of the same command, which was cut short." };

    public static Option<string> Cluster { get; } = Text(
        "--cluster", "host:port", "Prices a book on the cluster that this worker is in.");

    public static Option<string> Key { get; } = Text("--key", "file", "The cluster's key, from 'payoff keygen'.");

    public static Option<string> Membership { get; } = Text(
        "--membership", "host:port", "The Redis server that lists a cluster's workers.");

    public static Option<string> Port { get; } = Text(
        "--port", "number", "The port to listen on, with the next one. The default is 11111.");

    public static Option<string> Listen { get; } = Text(
        "--listen", "address", "The address at which other machines reach this one. The default is loopback.");

    public static Option<string> Join { get; } = Text(
        "--join", "host:port", "The cluster's first worker, if there is no Redis.");

    public static Option<string> TimeLimit { get; } = Text(
        "--time-limit", "seconds", "Fails a row that takes longer. The default is 3600.");

    public static Argument<string> NewKey { get; } = new("file") { Description = "A new .pfx file." };

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
