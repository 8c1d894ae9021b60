namespace PayoffDsl.Cli;

/// <summary>A parameter as people and programs are shown it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">What it takes, in words.</param>
/// <param name="Value">What was set or else the default, or null if there is neither.</param>
/// <param name="IsSet">Whether the user set it.</param>
internal sealed record ParameterRow(string Name, string Type, string? Value, bool IsSet)
{
    public static List<ParameterRow> Of(Product product) =>
        [.. product.Blueprints.Select(each => each.Nearest(product.Settings)).OfType<Form>()
            .SelectMany(form => Of(form, product.Settings))];

    public static IEnumerable<ParameterRow> Of(Form form, IReadOnlyDictionary<string, Setting> settings)
    {
        // A member's default is code, which only an instance can show.
        object? instance = form.Parameters.Any(parameter => parameter.Member is not null)
            ? TryCreate(form, settings)
            : null;
        return form.Parameters.SelectMany(parameter =>
            parameter.Parts?.Nearest(settings) is { } parts && (parameter.IsRequired || parameter.IsGiven(settings))
                ? Of(parts, settings)
                : [new ParameterRow(
                    parameter.Name,
                    ValueReader.Describe(parameter.Type),
                    ValueOf(parameter),
                    settings.ContainsKey(parameter.Name))]);

        string? ValueOf(Parameter parameter) =>
            settings.TryGetValue(parameter.Name, out Setting? setting) ? setting.Text
            : parameter.IsRequired ? null
            : parameter.Member is null ? ValueWriter.Write(parameter.Default)
            : instance is null ? "as declared" : ValueWriter.Write(parameter.ValueIn(instance));
    }

    private static object? TryCreate(Form form, IReadOnlyDictionary<string, Setting> settings)
    {
        try
        {
            return form.Missing(settings).Count == 0 ? form.Create(settings) : null;
        }
        catch (Exception error) when (error is InputException or System.Reflection.TargetInvocationException)
        {
            return null;
        }
    }
}
