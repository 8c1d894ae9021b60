using System.CommandLine;
using System.Reflection;

namespace PayoffDsl.Cli;

/// <summary>The commands, their options and their help.</summary>
internal static class CommandLine
{
    private static readonly Option[] Choice =
    [
        Options.Payoff, Options.Model, Options.Market, Options.Set, Options.Today, Options.DateOrder, Options.Json,
    ];

    private static readonly Option[] Budget =
    [
        Options.Samples, Options.Tolerance, Options.RelativeTolerance, Options.Seed, Options.Threads,
    ];

    private static readonly Option[] Pricing =
    [
        .. Choice, Options.Method, Options.Antithetic, .. Budget, Options.Book, .. BookCommand.OwnOptions,
        Options.Decimal, Options.Encoding,
    ];

    public static string Version =>
        typeof(CommandLine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Runs a command, and turns whatever stops it into a message and an exit code.</summary>
    public static ExitCode Run(string[] args, CancellationToken cancellation)
    {
        try
        {
            ExitCode code = args is [RowServer.Command, var mark] ? RowServer.Run(mark) : Invoke(args, cancellation);
            Terminal.Out.Flush();
            return code;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Terminal.Note("Interrupted before there was a result.");
            return ExitCode.Interrupted;
        }
        catch (IOException error) when (Terminal.IsBrokenPipe(error))
        {
            return ExitCode.BrokenPipe;
        }
        catch (Exception error)
        {
            Terminal.Error(Failure.Describe(error));
            return error is InputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static ExitCode Invoke(string[] args, CancellationToken cancellation)
    {
        var root = new RootCommand($"""
            Monte Carlo prices, Greeks and reports, from one C# file or a spreadsheet of trades.
            The file runs as code, with your rights: use only files that you trust.

              payoff price desk.cs --payoff Asian --set Strike=100 --tolerance 1e-4
              payoff price desk.cs --payoff Asian --book trades.csv --out prices.csv
              payoff greeks --book trades.xlsx --market market.xlsx --report risk.html

            Exit codes: 0 done, 1 pricing or some rows failed, 2 bad input, 130 interrupted.
            {InputLimits.Summary}
            """);
        void Add(string name, string description, Option[] options, Func<Request, ExitCode> run) =>
            AddPlain(new(name, description) { Options.File }, options, run);
        void AddPlain(Command command, Option[] options, Func<Request, ExitCode> run)
        {
            Array.ForEach(options, command.Add);
            command.SetAction(parsed => (int)run(new Request(parsed, cancellation)));
            root.Add(command);
        }

        Add(
            "price",
            "Prices a payoff, or a book of them.",
            Pricing,
            request => PriceCommand.Run(request, withGreeks: false));
        Add(
            "greeks",
            "Prices, and takes the derivative in every parameter.",
            [.. Pricing, Options.SecondOrder, Options.Report],
            request => PriceCommand.Run(request, withGreeks: true));
        Add(
            "optimize",
            "Finds the best antithetic matrix.",
            [.. Choice, Options.Save, Options.Iterations, Options.Paper, .. Budget],
            OptimizeCommand.Run);
        Add(
            "compare",
            "Runs every method: price, error, time and gain.",
            [.. Choice, Options.Report, Options.Antithetic, .. Budget],
            CompareCommand.Run);
        Add(
            "explain",
            "Shows the parameters, the dimension, any jumps and the generated code.",
            Choice,
            ExplainCommand.Run);
        Add(
            "list",
            "Lists the shipped contracts and models, or those of a file, with their parameters.",
            [Options.Json],
            ListCommand.Run);
        AddPlain(
            new("example", "Writes a market, and a book, to start from.") { Options.ExampleMarket },
            [Options.ExampleBook],
            ExampleCommand.Run);
        AddPlain(new("keygen", "Writes a new key for a cluster.") { Options.NewKey }, [], WorkerCommand.WriteKey);
        AddPlain(
            new("worker", "Prices rows for whoever has the cluster's key, and runs the code that they send."),
            WorkerCommand.OwnOptions,
            WorkerCommand.Run);

        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        RefuseErrors(parsed, root);
        return (ExitCode)parsed.Invoke(new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = Terminal.Out,
        });
    }

    private static void RefuseErrors(ParseResult parsed, RootCommand root)
    {
        if (parsed.Action is System.CommandLine.Help.HelpAction)
        {
            return;
        }

        // The parser takes an unknown option for the file, if there is no other.
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> strays = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        if (strays.Concat(parsed.UnmatchedTokens).FirstOrDefault(token => token is ['-', _, ..]) is { } option)
        {
            string? owner = command == root ? null : $"'payoff {command.Name}'";
            throw Names.Unknown("option", option.Split('=')[0], [.. command.Options.Select(each => each.Name)], owner);
        }

        if (command == root && parsed.UnmatchedTokens is [var word, ..])
        {
            throw Names.Unknown("command", word, [.. root.Subcommands.Select(each => each.Name)]);
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException(
                $"{error.Message} See 'payoff {(command == root ? "" : command.Name + " ")}--help'.");
        }
    }
}
