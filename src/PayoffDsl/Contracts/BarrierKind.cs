namespace PayoffDsl.Contracts;

/// <summary>Which side a barrier is on, and what touching it does.</summary>
public enum BarrierKind
{
    /// <summary>The option dies when the price is at or below the barrier.</summary>
    DownAndOut,

    /// <summary>The option dies when the price is at or above the barrier.</summary>
    UpAndOut,

    /// <summary>The option comes alive when the price is at or below the barrier.</summary>
    DownAndIn,

    /// <summary>The option comes alive when the price is at or above the barrier.</summary>
    UpAndIn,
}
