namespace PayoffDsl.Contracts;

/// <summary>How an Asian option averages its fixings.</summary>
public enum Averaging
{
    /// <summary>Their sum over their count.</summary>
    Arithmetic,

    /// <summary>The exponential of the mean of their logarithms.</summary>
    Geometric,
}
