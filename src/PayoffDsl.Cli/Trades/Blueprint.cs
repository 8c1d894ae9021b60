using System.Reflection;

namespace PayoffDsl.Cli;

/// <summary>Builds a payoff, a model or a part of one from settings, with whichever constructor they fit.</summary>
internal sealed class Blueprint
{
    public Blueprint(Type type, string prefix = "", Type[]? owners = null)
    {
        Type = type;
        Forms = new FormReader(type, prefix, owners ?? []).Read();
        Leaves = [.. Forms.SelectMany(form => form.Parameters).SelectMany(parameter => parameter.Leaves)];
    }

    public Type Type { get; }

    public IReadOnlyList<Form> Forms { get; }

    /// <summary>The parameters of every form. A name that several forms have is there for each.</summary>
    public IReadOnlyList<Parameter> Leaves { get; }

    /// <summary>Returns the parameters that the nearest form still needs.</summary>
    public List<string> Missing(IReadOnlyDictionary<string, Setting> settings) =>
        (Fitting(settings) is { Count: > 0 } fitting ? fitting : Forms)
            .Select(form => form.Missing(settings)).MinBy(missing => missing.Count) ?? [];

    /// <summary>Returns the form that the settings fit best, for showing to the user.</summary>
    public Form? Nearest(IReadOnlyDictionary<string, Setting> settings) =>
        Fitting(settings).MinBy(form => form.Missing(settings).Count) ?? (Forms.Count > 0 ? Forms[0] : null);

    public object Create(IReadOnlyDictionary<string, Setting> settings)
    {
        // Two forms may differ only in a type, such as a number or a matrix, so each gets to read the text.
        InputException? refusal = null;
        foreach (Form form in Fitting(settings).Where(form => form.Missing(settings).Count == 0))
        {
            try
            {
                return form.Create(settings);
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
            catch (Exception error) when (error is TargetInvocationException or ArgumentException)
            {
                throw new InputException($"{Type.Name} refused its parameters: {Failure.Describe(error)}");
            }
        }

        throw refusal ?? new InputException(Forms.Count == 0
            ? $"{Type.Name} has no public or internal constructor."
            : $"No constructor of {Type.Name} takes just {string.Join(", ", Given(settings))}. It takes " +
              string.Join(" or ", Forms.Select(form => $"({string.Join(", ", form.LeafNames)})")) + ".");
    }

    private IEnumerable<string> Given(IReadOnlyDictionary<string, Setting> settings) =>
        Leaves.Select(leaf => leaf.Name).Where(settings.ContainsKey).Distinct();

    /// <summary>The forms that take every setting, first those that take most of them in the constructor.</summary>
    private IReadOnlyList<Form> Fitting(IReadOnlyDictionary<string, Setting> settings)
    {
        int MembersGiven(Form form) => form.Parameters.Count(each => each.Member is not null && each.IsGiven(settings));
        return Forms.Count == 1
            ? Forms
            : [.. Forms.Where(form => form.LeafNames.IsSupersetOf(Given(settings))).OrderBy(MembersGiven)];
    }
}
