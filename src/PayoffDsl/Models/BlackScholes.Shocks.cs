using PayoffDsl.Models;

namespace PayoffDsl;

public sealed partial class BlackScholes
{
    /// <summary>Writes, for each date, the part of its last step's normals that raises every asset alike.</summary>
    private void WriteShocks(
        ReadOnlySpan<double> dates,
        int steps,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> z,
        ScenarioWriter scenario)
    {
        int assets = Assets;
        Span<double> direction = stackalloc double[assets], raised = stackalloc double[assets];
        double time = 0, dateBefore = 0, toUnit = Cholesky.RaiseAll(lower, direction, raised);
        for (int step = 0, date = 0, piece = 0, used = 0; step < steps; step++)
        {
            // One asset takes a single step to each date, across any pieces.
            bool endsPiece = EndsBefore(piece, dates[date]);
            double end = endsPiece ? times[piece] : dates[date], start = assets == 1 ? dateBefore : time;
            if (!endsPiece && end > start)
            {
                double shock = 0;
                for (int asset = 0; asset < assets; asset++)
                {
                    double variance = Variance(asset, start, end, piece);
                    scenario.SetLoading(date, asset, variance > 0 ? Math.Sqrt(variance) * raised[asset] * toUnit : 0);
                    shock += direction[asset] * toUnit * z[used + asset];
                }

                scenario.SetShock(date, shock);
            }

            used += end > start && (assets > 1 || !endsPiece) ? assets : 0;
            (time, dateBefore) = (end, endsPiece ? dateBefore : end);
            (date, piece) = endsPiece ? (date, piece + 1) : (date + 1, piece);
        }
    }
}
