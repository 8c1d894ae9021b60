using PayoffDsl.Generator.Binding.Methods;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>The binder of the core language, into which the idioms are lowered.</summary>
internal sealed record BinderParts(
    IBinder Binder, CodeBuilder Code, SourceReader Source, CallStack Frames, Findings Findings, Recovery Recovery,
    StorageTable Storages, Parameters Parameters, Memory Memory, ArraySafety Safety, TypeResolver Types,
    Coercions Coercions, Conversions Conversions, Sequences Sequences, Variables Variables,
    UserCodeWriter UserCode, Inliner Inliner, CallBinder Calls, MemberBinder Members, LegCalls Legs)
{
    public Term Read(Place place) => Variables.Read(place);

    public int Site(Location location) => Code.Site(location);

    /// <summary>Calls a method that has been chosen already, so that no override is looked for.</summary>
    public Term CallExactly(IMethodSymbol method, Term receiver, List<Place> arguments, Location location) =>
        Calls.Call(method, receiver, arguments, location, throughBase: Source.Read(method) is not null);

    /// <summary>Leaves an expression that has been bound for the core binder, which will ask for it next.</summary>
    public void HandBack(IOperation expression, Place bound) => Frames.Current.Waiting[expression] = bound;

    /// <summary>Throws where C# would on using a null.</summary>
    public void RequireNotNull(MadeTerm made) => Code.Require(
        Code.Compute(Op.Not, made.IsNull), "new NullReferenceException(\"The payoff uses an object that is null.\")");
}
