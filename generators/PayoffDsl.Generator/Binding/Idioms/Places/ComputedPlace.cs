using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>A place that binds code when it is read or written, as a property does.</summary>
internal sealed record ComputedPlace(Func<Term> Get, Action<Term, ITypeSymbol?, Location> Set) : MadePlace
{
    public override Term Read() => Get();

    public override void Write(Term value, ITypeSymbol? type, Location location) => Set(value, type, location);
}
