using System.Linq.Expressions;
using System.Reflection;

namespace PayoffDsl.Cli;

/// <summary>One way to build a type: a constructor, and the members that can be set after it.</summary>
internal sealed class Form
{
    private readonly Lazy<Func<object?[], object>> construct;

    /// <param name="type">The type.</param>
    /// <param name="constructor">Null for a struct that declares none.</param>
    /// <param name="parameters">The constructor's arguments, then the members.</param>
    public Form(Type type, ConstructorInfo? constructor, IReadOnlyList<Parameter> parameters)
    {
        Parameters = parameters;
        LeafNames = [.. parameters.SelectMany(parameter => parameter.Leaves).Select(leaf => leaf.Name)];
        construct = new(() => constructor is null ? _ => Activator.CreateInstance(type)!
            : parameters.Any(parameter => parameter.Type.IsByRefLike) ? CallWithSpans(constructor)
            : constructor.Invoke);
    }

    public IReadOnlyList<Parameter> Parameters { get; }

    public HashSet<string> LeafNames { get; }

    public List<string> Missing(IReadOnlyDictionary<string, Setting> settings) =>
        [.. Parameters.SelectMany(parameter => parameter.Missing(settings))];

    public object Create(IReadOnlyDictionary<string, Setting> settings)
    {
        object created = construct.Value(
            [.. Parameters.Where(each => each.Member is null).Select(each => each.Read(settings))]);
        IEnumerable<Parameter> members = Parameters.Where(each => each.Member is not null);
        foreach (Parameter member in members.Where(each => each.IsRequired || each.IsGiven(settings)))
        {
            member.Assign(created, member.Read(settings));
        }

        return created;
    }

    /// <summary>Reflection cannot pass a span, but compiled code can make one from an array.</summary>
    private static Func<object?[], object> CallWithSpans(ConstructorInfo constructor)
    {
        ParameterExpression values = Expression.Parameter(typeof(object[]));
        Expression Argument(ParameterInfo parameter)
        {
            Type type = parameter.ParameterType.IsByRef
                ? parameter.ParameterType.GetElementType()!
                : parameter.ParameterType;
            Expression value = Expression.ArrayIndex(values, Expression.Constant(parameter.Position));
            return type.IsByRefLike
                ? Expression.Convert(Expression.Convert(value, ListType.ItemOf(type)!.MakeArrayType()), type)
                : Expression.Condition(
                    Expression.ReferenceEqual(value, Expression.Constant(null)),
                    Expression.Default(type),
                    Expression.Convert(value, type));
        }

        NewExpression call = Expression.New(constructor, constructor.GetParameters().Select(Argument));
        return Expression.Lambda<Func<object?[], object>>(Expression.Convert(call, typeof(object)), values).Compile();
    }
}
