using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>Binds something once for each term that a <see cref="ChoiceTerm"/> may be.</summary>
internal static class Choices
{
    public static void ForEachOption(this BinderParts core, Term term, Action<Term> use)
    {
        if (term is not ChoiceTerm choice)
        {
            use(term);
            return;
        }

        void From(int i)
        {
            (int tag, Term option) = choice.Options[i];
            if (i == choice.Options.Count - 1)
            {
                use(option);
            }
            else
            {
                core.Code.If(core.Code.Compute(Op.Equal, choice.Tag, Int(tag)), () => use(option), () => From(i + 1));
            }
        }

        From(0);
    }

    /// <summary>Uses an object, which must not be null, and returns a result of the given type.</summary>
    public static Term Use(this BinderParts core, Term term, ITypeSymbol type, Location location, Func<Term, Term> use)
    {
        if (term is MadeTerm made)
        {
            core.RequireNotNull(made);
        }

        if (term is not ChoiceTerm choice)
        {
            return term is DefaultTerm ? core.Unreached(type, location) : use(term);
        }

        choice = choice with { Options = [.. choice.Options.Where(option => option.Term is not DefaultTerm)] };
        if (choice.Options is [var only])
        {
            return use(only.Term);
        }

        Place result = core.NewResult(type, location);
        core.ForEachOption(choice, option => core.Variables.Write(result, use(option), type, location));
        return core.Read(result);
    }

    /// <summary>Returns a value for code that follows a throw.</summary>
    public static Term Unreached(this BinderParts core, ITypeSymbol type, Location location) =>
        core.Read(core.NewResult(type, location));

    public static Place NewResult(this BinderParts core, ITypeSymbol type, Location location) =>
        type.SpecialType == SpecialType.System_Void
            ? new DiscardPlace()
            : core.Variables.NewPlace(type, null, location);
}
