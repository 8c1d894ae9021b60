using System.CommandLine;
using PayoffDsl.Pricing.Engine;

namespace PayoffDsl.Cli;

/// <summary>One command line, with its values checked as they are asked for.</summary>
internal sealed class Request(ParseResult parsed, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public string? File => parsed.GetValue(Options.File);

    public bool WantsJson => Get(Options.Json);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>How the files are written, and the date, as far as the flags say.</summary>
    public ReadingOptions Reading => field ??= ReadingFlags.Read(this);

    /// <summary>Returns the product of a command that prices one trade.</summary>
    public Product LoadProduct()
    {
        var products = new Products(ReadJob());
        Product product = products.Only();
        products.CheckAssignments([product], products.Markets is null ? [] : [MarketData.Underlying]);
        return product;
    }

    public PricingJob ReadJob()
    {
        PricingOptions options = ReadPricingOptions();
        MarketData? market = Get(Options.Market) is not { } path ? null
            : Has(Options.Model) ? throw new InputException("A market is a model. Leave out --model, or --market.")
            : MarketFile.Read(path, Reading);
        Notation notation = Notation.CommandLine with
        {
            Today = market?.Today ?? Reading.Today,
            DayFirst = Reading.DayFirst,
            IsOrderStated = Reading.DayFirst is not null,
        };
        return new PricingJob
        {
            File = File,
            Payoff = Get(Options.Payoff),
            Model = Get(Options.Model),
            Assignments = [.. (Get(Options.Set) ?? []).Select(text => ReadAssignment(text, notation))],
            Reading = Reading,
            Market = market,
            Options = options,
            Matrix = Antithetic is { } matrix ? (Get(Options.Antithetic)!, matrix.Dimension) : null,
        };
    }

    public int? Threads => (int?)Integer(Options.Threads, 1, PricingOptions.MostThreads);

    /// <summary>The files that --set names.</summary>
    public IEnumerable<string> MatrixFiles =>
        (Get(Options.Set) ?? []).Select(text => MatrixFile.PathIn(text.Split('=', 2)[^1])).Where(MatrixFile.IsName);

    /// <summary>Returns what followed a flag, as it was typed.</summary>
    public IEnumerable<string> Words(Option option) =>
        parsed.GetResult(option)?.Tokens.Select(word => word.Value) ?? [];

    public OutputFile? CreateOutput(Option<string> option) => Get(option) is { } path
        ? OutputFile.Create(
            path,
            [
                File, Get(Options.Book), Get(Options.Antithetic), Get(Options.Key),
                .. Get(Options.Market) is { } market ? MarketSheets.FilesOf(market) : [],
                .. MatrixFiles,
            ])
        : null;

    public PricingOptions ReadPricingOptions() => new()
    {
        Method = ReadMethod(),
        Samples = Integer(Options.Samples, 1, Budget.MostSamples),
        Tolerance = Positive(Options.Tolerance),
        RelativeTolerance = Positive(Options.RelativeTolerance),
        Seed = Integer(Options.Seed, long.MinValue, long.MaxValue) ?? 0,
        Threads = Threads,
        SecondOrder = Has(Options.SecondOrder) ? Get(Options.SecondOrder)! : [],
    };

    public Antithetic? Antithetic => field ??= Get(Options.Antithetic) is { } path ? LoadMatrix(path) : null;

    public long? Integer(Option<string> option, long least, long most) => (long?)Read(option, typeof(long)) switch
    {
        var value when value < least || value > most => throw new InputException(
            Invariant($"{option.Name} must be from {least:N0} to {most:N0}, but is {value}.")),
        var value => value,
    };

    private static Antithetic LoadMatrix(string path)
    {
        try
        {
            return System.IO.File.Exists(path)
                ? Antithetic.Load(path)
                : throw new InputException($"The matrix file '{path}' does not exist.");
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            throw new InputException($"{Failure.Describe(error)} Pass a file that 'payoff optimize --save' wrote.");
        }
    }

    private static (string, Setting) ReadAssignment(string assignment, Notation notation) =>
        assignment.Split('=', 2) is [var name, var text]
            ? (name, new Setting(text, notation))
            : throw new InputException(
                $"--set takes Name=value, such as --set Strike=100, but got {Failure.Quote(assignment)}.");

    private Method ReadMethod()
    {
        string? name = Get(Options.Method);
        if (!Has(Options.Antithetic))
        {
            return name is null ? Method.Auto : Methods.Find(name);
        }

        return name is null || Names.Key(name) == "antithetic"
            ? Method.Antithetic(Antithetic!)
            : throw new InputException("--antithetic is a method of its own. Leave out --method.");
    }

    private double? Positive(Option<string> option) => (double?)Read(option, typeof(double)) switch
    {
        <= 0 => throw new InputException($"{option.Name} must be positive, but is {Get(option)}."),
        var value => value,
    };

    private object? Read(Option<string> option, Type type) => Get(option) is { } text
        ? new Parameter(option.Name, type, IsRequired: true).Read(new Setting(text, Notation.CommandLine with
        {
            // A count has no decimals, so the comma in 100,000 can only mark thousands.
            DecimalMark = type == typeof(long) ? '.' : null,
        }))
        : null;
}
