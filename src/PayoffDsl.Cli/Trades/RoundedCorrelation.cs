using PayoffDsl.Markets.Numbers;

namespace PayoffDsl.Cli;

/// <summary>A matrix in a file has been rounded, so the tool mends it for a model as a market mends its own.</summary>
internal static class RoundedCorrelation
{
    private const string Name = Product.ModelPrefix + "Correlation";

    public static object Build(
        Product product,
        IReadOnlyDictionary<string, Setting> given,
        List<Remark> remarks,
        Func<IReadOnlyDictionary<string, Setting>, object> build)
    {
        try
        {
            return build(given);
        }
        catch (InputException refusal) when (product.Model!.Type == typeof(BlackScholes)
            && refusal.Message.Contains("'correlation'", StringComparison.Ordinal)
            && product.TryRead(Name, given[Name], out _) is double[,] matrix
            && matrix.GetLength(0) == matrix.GetLength(1))
        {
            List<Notice> notices = [];
            double[,] mended = Mend(matrix, notices);
            remarks.AddRange(Remark.Of(notices).Select(remark => remark with { IsWarning = true }));
            return build(new Dictionary<string, Setting>(given)
            {
                [Name] = given[Name] with { Matrix = LabelledMatrix.Of(mended) },
            });
        }
    }

    public static double[,] Mend(double[,] matrix, List<Notice> notices)
    {
        try
        {
            return CorrelationRepair.Of(matrix, matrix.GetLength(0), notices);
        }
        catch (ArgumentException error)
        {
            throw new InputException(Failure.Describe(error), Name);
        }
    }
}
