namespace PayoffDsl.Cli;

/// <summary>A figure with its error, and with what is needed to find the error of a sum of such figures.</summary>
/// <param name="Value">The figure.</param>
/// <param name="StandardError">Its whole error.</param>
/// <param name="Deviations">
/// The part of the error that shows between Sobol scrambles, one for each, or null if that is not known.
/// </param>
internal readonly record struct Measured(double Value, double StandardError, double[]? Deviations = null);

/// <summary>A derivative in one parameter, or in two.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Size">The derivative.</param>
/// <param name="First">For the second order, the other parameter.</param>
internal sealed record NamedGreek(string Name, Measured Size, string? First = null)
{
    public string FullName => First is null ? Name : $"{First} x {Name}";
}
