namespace PayoffDsl.Generator.Emit;

/// <summary>The shape of the method that a routine is printed into.</summary>
[Flags]
internal enum MethodForm
{
    /// <summary>Scalar code.</summary>
    Scalar = 0,

    /// <summary>SIMD code that runs once.</summary>
    Lanes = 1,

    /// <summary>SIMD code in a loop over groups of draws.</summary>
    Groups = Lanes | 2,

    /// <summary>With either kind of SIMD code: for one part of each group, at the hardware's own width.</summary>
    Narrow = 4,
}
