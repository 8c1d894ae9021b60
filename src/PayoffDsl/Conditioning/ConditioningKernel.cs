using PayoffDsl.Scenarios;

namespace PayoffDsl.Conditioning;

/// <summary>
/// A contract under a model, conditioned on its endings. It has the same mean and the same parameters, one more normal,
/// and no jump where the contract ends.
/// </summary>
internal abstract class ConditioningKernel : PayoffKernel
{
    public abstract ModelAndContract Parts { get; }

    public override int ChannelVersion => Parts.ChannelVersion;

    public override bool MayJump => true;

    internal override bool IsConditioned => true;

    internal override int WatchedDimension => Dimension - 1;

    /// <summary>Returns the mean square of the contract's own value about a price, given the last group.</summary>
    public abstract Lanes SquaresAbout(double price);

    /// <summary>
    /// Returns, for the last group, an estimate of an ending's chance, and on the lanes that took it, that chance times
    /// what it paid more than it was seen to.
    /// </summary>
    public abstract (Lanes Chance, Lanes Surprise) AtEnding(int ending);
}
