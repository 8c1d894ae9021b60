using System.Globalization;
using PayoffDsl.Kernels;
using static System.FormattableString;

namespace PayoffDsl.Verification;

/// <summary>The errors with which <see cref="KernelCheck"/> stops a run.</summary>
internal static class Disagreements
{
    private const int NormalsShown = 24;

    private const string StateAdvice =
        "Such code may run once for all paths, so it must be a function of its arguments. For randomness, raise " +
        "Dimension and take a normal from z; Gaussian.Cdf of it is uniform.";

    private const string FaultAdvice =
        "If no parameter changed during the run, this is a fault in PayoffDsl, so please report it with the payoff.";

    public static InvalidOperationException HiddenState(IPayoff payoff, string member) => new(
        $"{Name(payoff)} calls {member}, which has hidden state, as a random generator does: it gave two results for " +
        $"the same arguments. {StateAdvice}");

    public static InvalidOperationException Unrepeatable(IPayoff payoff, double[] draw, List<string> unseen) => At(
        draw,
        $"{Name(payoff)} gives different values on the same draw, {Show(draw)}, so it calls code with no source that " +
        $"has hidden state{Suspects(unseen)}. {StateAdvice}");

    public static InvalidOperationException Values(
        IPayoff payoff, double[] draw, double own, double generated, List<string> unseen) => At(
        draw,
        Invariant($"{Name(payoff)} gives {own:R} by its own method, but {generated:R} by its generated code, ") +
        $"on the draw {Show(draw)}. Look for hidden state in what it calls that has no source" +
        $"{Suspects(unseen)}; and for a derived class that implements a member anew. {FaultAdvice}");

    public static InvalidOperationException MethodThrew(
        IPayoff payoff, double[] draw, double generated, Exception error) => At(
        draw,
        Invariant($"{Name(payoff)} throws {error.GetType().Name} in its own method, but gives {generated:R} by its ") +
        $"generated code, on the draw {Show(draw)}. Call Evaluate on that draw to find the cause: {error.Message}",
        error);

    private static string Name(IPayoff payoff) =>
        payoff is IStagedPayoff ? "The contract under its model" : payoff.GetType().Name;

    private static string Suspects(List<string> unseen) =>
        unseen.Count == 0 ? "" : ": " + string.Join(" or ", unseen);

    private static string Show(double[] draw)
    {
        IEnumerable<string> normals =
            draw.Take(NormalsShown).Select(z => z.ToString("R", CultureInfo.InvariantCulture));
        string rest = draw.Length > NormalsShown ? ", ... (the exception's Data[\"Draw\"] has all of it)" : "";
        return $"z = [{string.Join(", ", normals)}{rest}]";
    }

    private static InvalidOperationException At(double[] draw, string message, Exception? cause = null) =>
        new(message, cause) { Data = { ["Draw"] = draw } };
}
