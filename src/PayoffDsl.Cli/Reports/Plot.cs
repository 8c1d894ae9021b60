using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace PayoffDsl.Cli;

/// <summary>The look that the report's plots share, and their SVG.</summary>
internal static class Plot
{
    private const int Width = 560;
    private const int Height = 340;

    // After Okabe and Ito's palette for colour-blind readers.
    public static OxyColor Blue { get; } = OxyColor.Parse("#0072B2");

    public static OxyColor Orange { get; } = OxyColor.Parse("#E69F00");

    public static OxyColor Green { get; } = OxyColor.Parse("#009E73");

    public static OxyColor Red { get; } = OxyColor.Parse("#D55E00");

    public static OxyColor Grey { get; } = OxyColor.Parse("#6B7686");

    public static OxyColor[] Palette { get; } =
    [
        Grey, Orange, Blue, OxyColor.Parse("#56B4E9"), OxyColor.Parse("#CC79A7"), OxyColor.Parse("#7B5EA7"), Green, Red,
    ];

    /// <summary>Makes an axis with a title, and a margin at each end as a share of its range.</summary>
    public static T Axis<T>(AxisPosition position, string title, double margin)
        where T : Axis, new() =>
        new() { Position = position, Title = title, MinimumPadding = margin, MaximumPadding = margin };

    public static PlotModel Create(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,

            // The exporter has the metrics of this font, and lays the text out by them.
            DefaultFont = "Arial",
            DefaultFontSize = 12,
            TextColor = OxyColor.Parse("#3A4554"),
            PlotAreaBorderColor = OxyColor.Parse("#CBD2DC"),
            Padding = new OxyThickness(8, 4, 14, 6),
        };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 2,
            LegendLineSpacing = 4,
            LegendItemSpacing = 16,
        });
        foreach (Axis axis in axes)
        {
            axis.TickStyle = TickStyle.None;
            axis.AxisTickToLabelDistance = 6;
            axis.AxisTitleDistance = 8;
            axis.MajorGridlineStyle = axis is CategoryAxis or LinearColorAxis ? LineStyle.None : LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse("#EDF0F4");
            plot.Axes.Add(axis);
        }

        return plot;
    }

    /// <summary>
    /// Returns an element that scales with the page. Its clip paths get the name, since a page's ids are shared.
    /// </summary>
    public static string ToSvg(PlotModel plot, string name) =>
        SvgExporter.ExportToString(plot, Width, Height, isDocument: false, new PixelMeasurer())
        .TrimStart('\uFEFF')
        .Replace("id=\"clipPath", $"id=\"{name}-clip", StringComparison.Ordinal)
        .Replace("url(#clipPath", $"url(#{name}-clip", StringComparison.Ordinal)
        .Replace(
            "<svg ",
            Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-labelledby=\"{name}-title\" "),
            StringComparison.Ordinal);

    /// <summary>The exporter's own measurer takes a font's pixels for points, so labels would overlap.</summary>
    private sealed class PixelMeasurer() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        private const double PixelsPerPoint = 96.0 / 72;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, PixelsPerPoint * fontSize, fontWeight);
    }
}
