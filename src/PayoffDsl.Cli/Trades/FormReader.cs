using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Cli;

/// <summary>Finds by reflection the ways in which code beside a type could build it.</summary>
/// <param name="type">The type.</param>
/// <param name="prefix">What goes before each parameter's name.</param>
/// <param name="owners">The types that this one is a part of, which stop a type that holds itself.</param>
internal sealed class FormReader(Type type, string prefix, Type[] owners)
{
    private const int DeepestPart = 4;
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private bool SeesInternals => type.Assembly != typeof(IPayoff).Assembly;

    public List<Form> Read()
    {
        ConstructorInfo?[] constructors =
            [.. type.GetConstructors(Instance).Where(IsVisible).OrderBy(each => each.MetadataToken)];
        return [.. (constructors.Length == 0 && type.IsValueType ? [null] : constructors).Select(FormOf)];
    }

    private Form FormOf(ConstructorInfo? constructor)
    {
        ParameterInfo[] declared = constructor?.GetParameters() ?? [];
        Parameter[] arguments = [.. declared.Select(argument => Argument(argument, declared))];
        bool setsRequired = constructor?.IsDefined(typeof(SetsRequiredMembersAttribute)) == true;
        IEnumerable<Parameter> members = type.GetMembers(Instance).Select(member => Member(member, setsRequired))
            .OfType<Parameter>();
        return new Form(type, constructor, [.. arguments.Concat(members).DistinctBy(parameter => parameter.Name)]);
    }

    private Parameter Argument(ParameterInfo argument, ParameterInfo[] all)
    {
        // An argument "strike" goes by the name of the property that it would have, unless that would confuse two.
        string name = argument.Name!, capitalised = char.ToUpperInvariant(name[0]) + name[1..];
        bool keepsName = type.GetMember(name).Length > 0 || all.Any(other => other.Name == capitalised);
        Type valueType = argument.ParameterType.IsByRef
            ? argument.ParameterType.GetElementType()!
            : argument.ParameterType;
        object? value = argument.HasDefaultValue ? argument.DefaultValue : null;
        return Describe(keepsName ? name : capitalised, valueType, !argument.IsOptional) with
        {
            Default = value is not null && Nullable.GetUnderlyingType(valueType) is { IsEnum: true } choice
                ? Enum.ToObject(choice, value)
                : value,
        };
    }

    private Parameter? Member(MemberInfo member, bool setsRequired)
    {
        Type? valueType = member switch
        {
            PropertyInfo { SetMethod: { } setter, CanRead: true } property
                when IsVisible(setter) && property.GetIndexParameters().Length == 0 => property.PropertyType,
            FieldInfo { IsInitOnly: false } field when field.IsPublic || (SeesInternals && field.IsAssembly) =>
                field.FieldType,
            _ => null,
        };
        bool isRequired = !setsRequired && member.IsDefined(typeof(RequiredMemberAttribute));
        return valueType is null ? null : Describe(member.Name, valueType, isRequired) with { Member = member };
    }

    private Parameter Describe(string name, Type valueType, bool isRequired)
    {
        Type inner = Nullable.GetUnderlyingType(valueType) ?? valueType;
        return new Parameter(prefix + name, valueType, isRequired)
        {
            Parts = HasParts(inner) ? new Blueprint(inner, $"{prefix}{name}.", [.. owners, type]) : null,
        };
    }

    private bool HasParts(Type inner)
    {
        bool isObject = !ValueReader.CanRead(inner) && ListType.ItemOf(inner) is null && !inner.IsAbstract
            && !inner.IsAssignableTo(typeof(Delegate));
        bool isKnown = inner.Assembly == type.Assembly || inner.Assembly == typeof(IPayoff).Assembly
            || inner.IsAssignableTo(typeof(ITuple));
        return isObject && isKnown && inner != type && !owners.Contains(inner) && owners.Length < DeepestPart;
    }

    private bool IsVisible(MethodBase method) =>
        method.IsPublic || (SeesInternals && (method.IsAssembly || method.IsFamilyOrAssembly));
}
