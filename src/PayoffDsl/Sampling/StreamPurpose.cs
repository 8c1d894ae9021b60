namespace PayoffDsl.Sampling;

/// <summary>What a stream of random numbers is for. Streams with different purposes are independent.</summary>
/// <remarks>The values are part of every seeded result, so they must not change.</remarks>
internal enum StreamPurpose
{
    Pricing = 0,
    Pilot = 1,
    Scramble = 2,
    JumpProbe = 3,
    Search = 4,
    Heat = 5,
    Measurement = 6,
    Lines = 7,
    Learning = 8,
    OuterPaths = 9,
    InnerPaths = 10,
    KernelCheck = 16,
    Scout = 17,
}
