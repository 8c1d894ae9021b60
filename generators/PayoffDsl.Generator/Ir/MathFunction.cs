namespace PayoffDsl.Generator.Ir;

/// <summary>A function that <see cref="Op.Function"/> can call, and how each back end spells it.</summary>
/// <param name="Name">Its name on <c>Math</c> or <c>double</c>.</param>
/// <param name="Scalar">The scalar method.</param>
/// <param name="Vector">The SIMD method, or null when it runs one lane at a time.</param>
/// <param name="IsCheap">Whether it costs about as much as an addition.</param>
internal sealed record MathFunction(string Name, string Scalar, string? Vector, bool IsCheap = false)
{
    public const string NormalCdf = "NormalCdf", NormalBetween = "NormalBetween";
    public const string NormalQuantile = "NormalQuantile";

    /// <summary>The standard normal density at zero.</summary>
    public const double NormalPeak = 0.3989422804014327;

    private static readonly Dictionary<string, MathFunction> All = Table().ToDictionary(function => function.Name);

    public static MathFunction? Find(string name) => All.Find(name);

    /// <summary>Whether the function is a staircase, with a jump at each step and no slope between them.</summary>
    public static bool IsRounding(string name) => name is "Floor" or "Ceiling" or "Truncate" or "Round";

    public static IEnumerable<MathFunction> Table() =>
    [
        .. Names("Abs Min Max Floor Ceiling Truncate Round CopySign FusedMultiplyAdd")
            .Select(name => new MathFunction(name, "Math." + name, "Simd." + name, IsCheap: true)),
        new("Sqrt", "Math.Sqrt", "Simd.Sqrt"),
        .. Names("Exp Log Pow Sin Cos Tanh").Select(name => new MathFunction(name, "Math." + name, "LaneMath." + name)),
        .. Names("Tan Asin Acos Atan Atan2 Sinh Cosh Asinh Acosh Atanh Cbrt Log2 Log10")
            .Select(name => new MathFunction(name, "Math." + name, null)),
        .. Names("Exp2 Exp10 ExpM1 Exp2M1 Exp10M1 LogP1 Log2P1 Log10P1 Hypot SinPi CosPi TanPi")
            .Select(name => new MathFunction(name, "double." + name, null)),
        .. Names("StepsBefore StepsThrough NestedSteps")
            .Select(name => new MathFunction(name, "KernelSupport." + name, null, IsCheap: true)),
        new(NormalCdf, "Gaussian.Cdf", "LaneMath.NormalCdf"),
        new(NormalBetween, "Gaussian.Between", "LaneMath.NormalBetween"),
        new(NormalQuantile, "Gaussian.Quantile", "LaneMath.NormalQuantile"),
    ];

    private static string[] Names(string list) => list.Split(' ');
}
