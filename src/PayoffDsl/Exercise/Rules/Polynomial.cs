using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;

namespace PayoffDsl.Exercise.Rules;

/// <summary>A fitted function of a row of <see cref="Signals"/>.</summary>
internal sealed record Polynomial(View View, Basis Basis, double[] Coefficients)
{
    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    public Narrow At(ReadOnlySpan<Narrow> row)
    {
        Span<Narrow> features = stackalloc Narrow[Basis.MostFeatures];
        View.Project(row, features);
        return Basis.Evaluate(Coefficients, features);
    }
}
