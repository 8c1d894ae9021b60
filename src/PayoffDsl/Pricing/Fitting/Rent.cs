namespace PayoffDsl;

/// <summary>Working memory for a fit, borrowed so that a book of pilots makes no work for the collector.</summary>
internal static class Rent
{
    /// <summary>Returns this many vectors, of any contents.</summary>
    public static PooledLanes Lanes(int length)
    {
        var lanes = new PooledLanes();
        lanes.GrowTo(length);
        return lanes;
    }
}
