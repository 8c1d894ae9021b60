using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using PayoffDsl.Kernels;

namespace PayoffDsl.Cli;

/// <summary>The plots of the report on methods. Each is null when there is nothing to draw.</summary>
internal static class Plots
{
    private const int MostCellsAcross = 48;
    private const int ScatterDraws = 600;
    private const int MostBars = 14, LongestLabel = 24;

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

    /// <summary>
    /// Greeks are in as many units as their parameters, so each is shown for a rise of 1% in its own.
    /// </summary>
    public static PlotModel? Greeks(IPayoff payoff, IReadOnlyDictionary<string, Greek>? greeks)
    {
        if (greeks is null || (payoff as ICompiledPayoff)?.CreateKernel() is not { } kernel)
        {
            return null;
        }

        // A move of nothing reads the parameters' values.
        IReadOnlyList<KernelParameter> parameters = kernel.DescribeParameters();
        double[] values = new double[parameters.Count];
        kernel.MoveParameters(values);
        var changes = parameters.Zip(values).Where(each => greeks.ContainsKey(each.First.Name))
            .Select(each => (each.First.Name, Size: greeks[each.First.Name].Value * each.Second / 100));
        return Bars(
            Largest(changes.Where(each => double.IsFinite(each.Size) && each.Size != 0)), "Change in the price");
    }

    public static List<(string Name, double Size)> Largest(IEnumerable<(string Name, double Size)> all) =>
        [.. all.OrderByDescending(each => Math.Abs(each.Size)).Take(MostBars)];

    public static PlotModel? Bars(IReadOnlyList<(string Name, double Size)> sizes, string unit)
    {
        if (sizes.Count == 0)
        {
            return null;
        }

        bool isLarge = sizes.Any(each => Math.Abs(each.Size) >= 1000);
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
            LabelFormatString = isLarge ? "{0:N0}" : "{0:G4}",
            LabelMargin = 6,
        };
        foreach ((string name, double size) in sizes)
        {
            names.Labels.Add(Terminal.OneLine(name.Length > LongestLabel ? name[..LongestLabel] + "..." : name));
            bars.Items.Add(new BarItem(size));
        }

        LinearAxis axis = Plot.Axis<LinearAxis>(AxisPosition.Bottom, unit, 0.2);
        (axis.StringFormat, axis.IntervalLength) = (isLarge ? "#,0" : null, 90);
        PlotModel plot = Plot.Create(names, axis);
        plot.Series.Add(bars);
        return plot;
    }
}
