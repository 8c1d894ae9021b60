using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace PayoffDsl.Cli;

/// <summary>The report's five plots. Each is null when there is nothing to draw.</summary>
internal static class Plots
{
    private const int MostCellsAcross = 48;
    private const int ScatterDraws = 600;
    private const int MostBars = 14;

    public static PlotModel? ErrorAgainstTime(IReadOnlyList<MethodResult> results)
    {
        PlotModel plot = Plot.Create(
            Plot.Axis<LogarithmicAxis>(AxisPosition.Bottom, "Time (ms)", 0.05),
            Plot.Axis<LogarithmicAxis>(AxisPosition.Left, "Standard error", 0.05));
        plot.Axes[1].StringFormat = "0.#e0";
        foreach ((MethodResult result, OxyColor colour) in results.Zip(Plot.Palette))
        {
            var line = new LineSeries { Title = result.Name, Color = colour, MarkerType = MarkerType.Circle };
            line.Points.AddRange(result.ShorterRuns.Append(result.Run)
                .Select(run => new DataPoint(run.Time.TotalMilliseconds, run.Valuation.Estimate.StandardError))
                .Where(point => point is { X: > 0, Y: > 0 and < double.PositiveInfinity }));
            if (line.Points.Count > 0)
            {
                plot.Series.Add(line);
            }
        }

        return plot.Series.Count > 0 ? plot : null;
    }

    public static PlotModel? Trace(AnnealingResult? search)
    {
        if (search is not { CrudeVariance: > 0 })
        {
            return null;
        }

        PlotModel plot = Plot.Create(
            Plot.Axis<LinearAxis>(AxisPosition.Bottom, "Steps", 0.02),
            Plot.Axis<LinearAxis>(AxisPosition.Left, "Pair variance / crude variance", 0.12));
        void Add(string title, OxyColor colour, LineStyle style, IEnumerable<(int Step, double Variance)> points)
        {
            var line = new LineSeries { Title = title, Color = colour, LineStyle = style };
            line.MarkerType = style == LineStyle.Solid ? MarkerType.Circle : MarkerType.None;
            line.Points.AddRange(
                points.Select(point => new DataPoint(point.Step, point.Variance / search.CrudeVariance)));
            plot.Series.Add(line);
        }

        int steps = Math.Max(1, search.Trace[^1].Iteration);
        Add(
            "best matrix so far",
            Plot.Blue,
            LineStyle.Solid,
            search.Trace.Select(point => (point.Iteration, point.Variance)));
        Add("-I", Plot.Orange, LineStyle.Dash, [(0, search.MirrorVariance), (steps, search.MirrorVariance)]);
        Add(
            "bound for any pairing",
            Plot.Green,
            LineStyle.Dash,
            [(0, search.VarianceBound), (steps, search.VarianceBound)]);
        return plot;
    }

    /// <summary>A large matrix is shown in blocks, each by its largest entry.</summary>
    public static PlotModel HeatMap(Matrix<double> matrix)
    {
        int size = matrix.RowCount, block = (size + MostCellsAcross - 1) / MostCellsAcross;
        var cells = new RectangleSeries();
        for (int row = 0; row < size; row += block)
        {
            for (int column = 0; column < size; column += block)
            {
                (int rows, int columns) = (Math.Min(block, size - row), Math.Min(block, size - column));
                double largest = matrix.SubMatrix(row, rows, column, columns).Enumerate().MaxBy(Math.Abs);
                cells.Items.Add(
                    new RectangleItem(column - 0.5, column + columns - 0.5, row - 0.5, row + rows - 0.5, largest));
            }
        }

        double range = cells.Items.Max(cell => Math.Abs(cell.Value));
        PlotModel plot = Plot.Create(
            Plot.Axis<LinearAxis>(AxisPosition.Bottom, "Column", 0),
            Plot.Axis<LinearAxis>(AxisPosition.Left, "Row", 0),
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Minimum = -range,
                Maximum = range,
                Palette = OxyPalette.Interpolate(63, Plot.Blue, OxyColors.White, Plot.Red),
            });
        plot.Axes[0].MinimumMajorStep = plot.Axes[1].MinimumMajorStep = 1;
        (plot.Axes[1].StartPosition, plot.Axes[1].EndPosition) = (1, 0);
        (plot.Axes[2].MajorTickSize, plot.Axes[2].AxisTickToLabelDistance) = (12, 16);
        plot.Series.Add(cells);
        return plot;
    }

    public static PlotModel Pairs(IPayoff payoff, Matrix<double> matrix, long seed)
    {
        Matrix<double> draws = Matrix<double>.Build.Random(
            matrix.RowCount, ScatterDraws, new Normal(new Random(seed.GetHashCode())));
        double[] Values(Matrix<double> columns)
        {
            double[] values = new double[ScatterDraws];
            payoff.EvaluateBatch(columns.ToColumnMajorArray(), values);
            return values;
        }

        PlotModel plot = Plot.Create(
            Plot.Axis<LinearAxis>(AxisPosition.Bottom, "f(z)", 0.03),
            Plot.Axis<LinearAxis>(AxisPosition.Left, "f(Az)", 0.04));
        double[] values = Values(draws);
        (string, OxyColor, Matrix<double>)[] pairings =
            [("A = -I", Plot.Orange, -draws), ("A = A*", Plot.Blue, matrix * draws)];
        foreach ((string title, OxyColor colour, Matrix<double> partners) in pairings)
        {
            var points = new ScatterSeries { Title = title, MarkerType = MarkerType.Circle, MarkerSize = 2.5 };
            points.MarkerFill = OxyColor.FromAColor(150, colour);
            points.Points.AddRange(values.Zip(Values(partners), (x, y) => new ScatterPoint(x, y))
                .Where(point => double.IsFinite(point.X + point.Y)));
            plot.Series.Add(points);
        }

        return plot;
    }

    public static PlotModel? Greeks(IReadOnlyDictionary<string, Greek>? greeks)
    {
        if (greeks is not { Count: > 0 })
        {
            return null;
        }

        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            GapWidth = 0.6,
        };
        var bars = new BarSeries
        {
            FillColor = Plot.Blue,
            NegativeFillColor = Plot.Red,
            LabelFormatString = "{0:G4}",
            LabelMargin = 6,
        };
        var largest = greeks.OrderByDescending(greek => Math.Abs(greek.Value.Value)).Take(MostBars);
        foreach ((string name, Greek greek) in largest)
        {
            names.Labels.Add(name);
            bars.Items.Add(new BarItem(greek.Value));
        }

        LinearAxis sizes = Plot.Axis<LinearAxis>(AxisPosition.Bottom, "Derivative of the price", 0.18);
        PlotModel plot = Plot.Create(names, sizes);
        plot.Series.Add(bars);
        return plot;
    }
}
