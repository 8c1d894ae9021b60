namespace PayoffDsl.Cli;

/// <summary>One unit of a trade, with nothing left in it of the file that it came from.</summary>
/// <param name="Product">The full name of its type.</param>
/// <param name="Settings">Its parameters, by their full names.</param>
/// <param name="Underlyings">
/// Its assets, in the contract's order. Under a market they are spelt as they are there.
/// </param>
internal sealed record Trade(string Product, IReadOnlyDictionary<string, Setting> Settings, string[] Underlyings);
