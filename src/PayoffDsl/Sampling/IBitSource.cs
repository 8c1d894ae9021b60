namespace PayoffDsl.Sampling;

/// <summary>A sequence of vectors of random bits.</summary>
internal interface IBitSource
{
    Bits Next();
}
