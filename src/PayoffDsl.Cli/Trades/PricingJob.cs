using System.Text.Json.Serialization;

namespace PayoffDsl.Cli;

/// <summary>All that decides a price besides the trade itself. It is the same for every row of a book.</summary>
internal sealed record PricingJob
{
    /// <summary>The user's C# file.</summary>
    public string? File { get; init; }

    /// <summary>That file, if it has come from another machine.</summary>
    public CompiledFile? Compiled { get; init; }

    public string? Payoff { get; init; }

    public string? Model { get; init; }

    /// <summary>What --set gave, by the names as they were typed.</summary>
    public IReadOnlyList<(string Name, Setting Setting)> Assignments { get; init; } = [];

    /// <summary>How to read a matrix's file that --set names.</summary>
    public ReadingOptions Reading { get; init; } = new();

    [JsonIgnore]
    public MarketData? Market { get; init; }

    [JsonIgnore]
    public PricingOptions Options { get; init; } = new();

    /// <summary>The file and the dimension of the antithetic matrix, if the method has one.</summary>
    public (string Path, int Dimension)? Matrix { get; init; }

    public bool WithGreeks { get; init; }

    public bool WithCashFlows { get; init; }
}
