using System.Globalization;
using PayoffDsl.Models;
using PayoffDsl.Scenarios;

namespace PayoffDsl;

public sealed partial class BlackScholes : IShippedModel
{
    private bool[]? dependentAssets;

    bool IShippedModel.HasExactBridges(double lastDate) => !EndsBefore(0, lastDate);

    bool IShippedModel.ChangesOn(double date) => times.AsSpan(..^1).BinarySearch(date) >= 0;

    // Each Greek takes the name and the indices that the caller's constructor gave its parameter.
    IEnumerable<KernelParameter> IShippedModel.Present(KernelParameter compiled)
    {
        string[] parts = compiled.Name.Split(['[', ',', ']'], StringSplitOptions.RemoveEmptyEntries);
        return parts switch
        {
            [nameof(spots), var asset] => [Rename(compiled, "Spot", "Spots", asset, null)],
            [nameof(rates), var piece] => [Rename(compiled, "Rate", "Rates", null, piece)],
            [nameof(dividends), var asset, var piece] => [Rename(compiled, "Dividend", "Dividends", asset, piece)],
            [nameof(volatilities), var asset, var piece] =>
                [Rename(compiled, "Volatility", "Volatilities", asset, piece)],
            [nameof(correlation), var row, var column] => PresentCorrelation(compiled, Index(row), Index(column)),
            [nameof(times), _] => [],
            _ => [compiled],
        };
    }

    private static int Index(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private KernelParameter Rename(KernelParameter compiled, string one, string many, string? asset, string? piece)
    {
        string index = $"{(listsAssets ? asset : null)},{(listsPieces ? piece : null)}".Trim(',');
        return compiled with { Name = index.Length == 0 ? one : $"{many}[{index}]" };
    }

    // The simulation reads the entry above the diagonal for both, so its derivative is that of moving the pair.
    private KernelParameter[] PresentCorrelation(KernelParameter compiled, int row, int column)
    {
        if (row >= column)
        {
            return [];
        }

        dependentAssets ??= CorrelationMatrix.DependentAssets(correlation);
        string? unavailable =
            dependentAssets[row] || dependentAssets[column] ? CorrelationMatrix.Singular : compiled.Unavailable;
        return [new($"Correlation[{row},{column}]", unavailable), new($"Correlation[{column},{row}]", unavailable)];
    }
}
