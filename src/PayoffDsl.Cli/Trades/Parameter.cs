using System.Reflection;

namespace PayoffDsl.Cli;

/// <summary>A constructor's argument, or a field or property that can be set.</summary>
/// <param name="Name">The full name, such as <c>Model.Spot</c>.</param>
/// <param name="Type">Its type.</param>
/// <param name="IsRequired">Whether it has no default.</param>
internal sealed record Parameter(string Name, Type Type, bool IsRequired)
{
    /// <summary>An argument's declared default.</summary>
    public object? Default { get; init; }

    /// <summary>The field or property, or null for an argument.</summary>
    public MemberInfo? Member { get; init; }

    /// <summary>How to build the value, when it is an object with parameters of its own.</summary>
    public Blueprint? Parts { get; init; }

    /// <summary>The parameters that take text: this one, or its parts.</summary>
    public IReadOnlyList<Parameter> Leaves => Parts?.Leaves ?? [this];

    public bool IsNumeric => ValueReader.IsNumber(ListType.ScalarOf(Type));

    /// <summary>Whether it takes dates and tenors, as years from today.</summary>
    public bool IsTime { get; } = ListType.ScalarOf(Type) == typeof(double) && ListType.Depth(Type) < 2
        && WrittenTime.IsTimeName(Names.LastPart(Name));

    public int Depth { get; } = ListType.Depth(Nullable.GetUnderlyingType(Type) ?? Type);

    public bool IsGiven(IReadOnlyDictionary<string, Setting> settings) =>
        Leaves.Any(leaf => settings.ContainsKey(leaf.Name));

    public IEnumerable<string> Missing(IReadOnlyDictionary<string, Setting> settings) =>
        Parts is not null ? (IsRequired || IsGiven(settings) ? Parts.Missing(settings) : [])
        : IsRequired && !settings.ContainsKey(Name) ? [Name] : [];

    public object? Read(IReadOnlyDictionary<string, Setting> settings)
    {
        if (!IsRequired && !IsGiven(settings))
        {
            return Default;
        }

        return Parts is not null ? Parts.Create(settings) : Read(settings[Name]);
    }

    public object Read(Setting setting)
    {
        try
        {
            return setting.Matrix is { } matrix ? MatrixOf(matrix)
                : !IsTime ? ValueReader.Read(Type, setting.Text, setting.Notation)
                : Depth == 0 ? WrittenTime.Read(Typography.Plain(setting.Text), setting.Notation)
                : ListType.Wrap(
                    Nullable.GetUnderlyingType(Type) ?? Type,
                    WrittenTime.ReadList(Typography.Plain(setting.Text), setting.Notation));
        }
        catch (InputException error)
        {
            throw new InputException($"{Name}: {error.Message}", Name);
        }
    }

    public object? ValueIn(object owner) =>
        Member is PropertyInfo property ? property.GetValue(owner) : ((FieldInfo)Member!).GetValue(owner);

    public void Assign(object owner, object? value)
    {
        (Member as PropertyInfo)?.SetValue(owner, value);
        (Member as FieldInfo)?.SetValue(owner, value);
    }

    private object MatrixOf(LabelledMatrix matrix) => Type == typeof(double[,])
        ? matrix.ToRectangle()
        : ValueReader.Read(Type, matrix.ToText(), Notation.CommandLine);
}
