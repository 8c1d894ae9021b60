namespace PayoffDsl.Scenarios;

/// <summary>
/// One of the library's own models, which always writes a whole scenario and has a say in its Greeks.
/// </summary>
internal interface IShippedModel
{
    /// <summary>
    /// Returns the Greeks to list for one of the compiled parameters: none, itself renamed, or several.
    /// </summary>
    IEnumerable<KernelParameter> Present(KernelParameter compiled);

    /// <summary>Whether the market changes abruptly on a date, so that a price has no derivative in it.</summary>
    bool ChangesOn(double date);

    /// <summary>Whether each log price is exactly a Brownian bridge between any two times up to this one.</summary>
    bool HasExactBridges(double lastDate) => false;

    /// <summary>Returns how to draw for the Greeks in its state, or null if plain draws will do.</summary>
    IRedraw? NewRedraw() => null;
}
