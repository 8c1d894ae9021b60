namespace PayoffDsl.Contracts;

/// <summary>Which of a model's prices an option is written on.</summary>
public enum WrittenOn
{
    /// <summary>That of its one asset.</summary>
    One,

    /// <summary>The highest of its assets' prices.</summary>
    Best,

    /// <summary>The lowest of them.</summary>
    Worst,
}
