using System.Globalization;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// The one place where an expression of the user's is written out again as C#. What the compiler cannot see into is
/// spelled from its symbols, to run on values that all paths share. Whether they do is known only after analysis, so
/// that error is reported later.
/// </summary>
internal sealed class UserCodeWriter(CodeBuilder code, SourceReader source, TypeResolver types)
{
    public static Literal Constant(object value, DataType type) => new(new Constant(type, value switch
    {
        double or bool when !type.IsOpaque => value,
        _ when type == DataType.Int => Convert.ToInt32(value, CultureInfo.InvariantCulture),
        string text => Literals.Quote(text),
        float single => $"(float)({Literals.Number(single)})",
        decimal money => $"({money.ToString(CultureInfo.InvariantCulture)}m)",
        _ => $"({type.Name})({WholeNumber(value)})",
    }));

    public Operand Binary(Op op, Operand left, Operand right, IOperation expression)
    {
        DataType result = types.ScalarType(expression.Type!, expression.Location());
        string subject = (left.Type.IsOpaque ? left : right).Type.Name.Replace("global::", "");
        string format = $"(({result.Name})({{0}} {op.Symbol()} {{1}}))";
        return code.Emit(result, Op.Foreign, [left, right], format, code.Site(expression.Location()), subject)!;
    }

    public Operand Unary(string symbol, Operand operand, IUnaryOperation unary, Location location) =>
        Foreign(types.ScalarType(unary.Type!, location), $"({symbol}{{0}})", unary.Operand.Type!, location, operand);

    public Operand Cast(Operand value, ITypeSymbol from, ITypeSymbol to, Location location)
    {
        string cast = $"{(to.IsEnum() ? "(int)" : "")}({Name(to, location)}){Argument(from, 0, location)}";
        return Foreign(types.ScalarType(to, location), $"({cast})", value.Type.IsOpaque ? from : to, location, value);
    }

    public Operand ImplicitCast(Operand value, DataType wanted, ITypeSymbol from, Location location) =>
        Foreign(wanted, $"(({wanted.Name}){{0}})", from, location, value);

    public Operand Equal(Operand value, Operand constant, ITypeSymbol type, Location location) =>
        Foreign(DataType.Bool, "({0} == {1})", type, location, value, constant);

    public Operand IsNull(Operand value, ITypeSymbol type, Location location) =>
        Foreign(DataType.Bool, "({0} is null)", type, location, value);

    public Operand HasType(Operand value, IPatternOperation pattern)
    {
        string test = $"({{0}} is {Name(pattern.NarrowedType, pattern.Location())})";
        return Foreign(DataType.Bool, test, pattern.InputType, pattern.Location(), value);
    }

    /// <summary>Puts a flag and a value together as a <c>Nullable</c>.</summary>
    public Operand Nullable(OptionalTerm optional, ITypeSymbol type, Location location)
    {
        var result = new DataType(optional.Value.Type.Name + "?");
        string format = $"({{0}} ? ({result.Name}){{1}} : null)";
        return Foreign(result, format, type, location, optional.HasValue, optional.Value);
    }

    /// <summary>Takes a <c>Nullable</c> apart.</summary>
    public OptionalTerm Optional(Operand nullable, ITypeSymbol type, Location location)
    {
        string value = $"({(type.AsOptional().IsEnum() ? "(int)" : "")}{{0}}.GetValueOrDefault())";
        return new OptionalTerm(
            Foreign(DataType.Bool, "{0}.HasValue", type, location, nullable),
            Foreign(type.AsOptional().AsScalar()!, value, type, location, nullable));
    }

    public Operand Length(Operand items, ITypeSymbol type, Location location) =>
        Foreign(DataType.Int, type.IsList() ? "{0}.Count" : "{0}.Length", type, location, items);

    /// <summary>Indexes the first operand by the rest.</summary>
    public Operand Item(DataType result, bool isEnum, Operand[] operands, ITypeSymbol type, Location location)
    {
        string access = $"{Slot(0)}[{string.Join(", ", operands.Skip(1).Select((_, i) => Slot(i + 1)))}]";
        return Foreign(result, isEnum ? $"((int){access})" : access, type, location, operands);
    }

    /// <summary>Calls a method or a constructor, or reads a field or a property.</summary>
    public Term Member(ISymbol member, Operand? receiver, IEnumerable<Operand> arguments, Location location)
    {
        (string format, List<Operand> operands) = Spell(member, receiver, arguments, location);
        ITypeSymbol result = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => member.ContainingType,
            IMethodSymbol method => method.ReturnType,
            _ => member.ValueType()!,
        };
        bool isData = (source.HasSource(member) || member.ContainingType.IsTupleType)
            && !member.IsPolymorphic()
            && member.ContainingType.TypeKind != TypeKind.Delegate;
        Variable? value = code.Emit(
            result.SpecialType == SpecialType.System_Void ? null : types.ScalarType(result, location),
            isData ? Op.Foreign : Op.External,
            operands,
            result.IsEnum() ? $"((int){format})" : format,
            code.Site(location),
            (isData ? member.ContainingType : member).Describe());
        return value is null ? new NoTerm() : new ScalarTerm(value);
    }

    /// <summary>
    /// Throws the user's own exception if its arguments are constants, and otherwise one of its type that says where.
    /// </summary>
    public NoTerm Throw(IThrowOperation thrown)
    {
        IOperation? exception = (thrown.Exception as IConversionOperation)?.Operand ?? thrown.Exception;
        code.Require(Bool(false), Recreate(exception, code.Site(thrown.Location())));
        return new NoTerm();
    }

    /// <summary>The place of an operand in a format string.</summary>
    private static string Slot(int number) => "{" + Literals.Number(number) + "}";

    private static string WholeNumber(object value) =>
        Convert.ToDecimal(value is char letter ? (int)letter : value, CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture);

    private string Name(ITypeSymbol type, Location location) => types.Visible(type, location).Code();

    private Variable Foreign(
        DataType result, string format, ITypeSymbol subject, Location location, params Operand[] operands) =>
        code.Emit(result, Op.Foreign, operands, format, code.Site(location), subject.Describe())!;

    /// <summary>Returns the format of an operand. An enum is an int in the kernel, so it is cast back.</summary>
    private string Argument(ITypeSymbol type, int number, Location location) =>
        types.Resolve(type).IsEnum() ? $"(({Name(type, location)})({Slot(number)}))" : Slot(number);

    /// <summary>Returns the format string that calls or reads a member, and the operands that go into it.</summary>
    private (string Format, List<Operand> Operands) Spell(
        ISymbol member, Operand? receiver, IEnumerable<Operand> arguments, Location location)
    {
        var method = member as IMethodSymbol;
        ISymbol named = method?.AssociatedSymbol ?? member;
        List<Operand> operands = receiver is null ? [] : [receiver];
        INamedTypeSymbol owner = member.ContainingType;
        string target = receiver is null ? Name(owner, location) : Receiver(receiver, owner, location);
        string list = string.Join(", ", arguments.Select((argument, i) =>
        {
            // The cast picks the overload that the user's call did.
            ITypeSymbol type = method!.Parameters[i].Type;
            operands.Add(argument);
            bool suits = type.AsScalar() is not null || type.IsSpan()
                || argument.Type == types.ScalarType(type, location);
            string cast = suits ? "" : $"({Name(type, location)})";
            return cast + Argument(type, operands.Count - 1, location);
        }));
        string typeArguments = method is { Arity: > 0 }
            ? $"<{string.Join(", ", method.TypeArguments.Select(type => Name(type, location)))}>"
            : "";
        string format = named switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {target}({list})",
            IPropertySymbol { IsIndexer: true } => $"{target}[{list}]",
            IMethodSymbol => $"{target}.{Identifiers.Escape(named.Name)}{typeArguments}({list})",
            _ => $"{target}.{Identifiers.Escape(((named as IFieldSymbol)?.Positional() ?? named).Name)}",
        };
        return (format, operands);
    }

    private string Receiver(Operand receiver, INamedTypeSymbol owner, Location location) =>
        receiver.Type.IsOpaque && receiver.Type != types.ScalarType(owner, location)
            ? $"(({Name(owner, location)}){{0}})"
            : Argument(owner, 0, location);

    private string Recreate(IOperation? exception, int site)
    {
        if (exception is IObjectCreationOperation { Constructor: { } constructor, Initializer: null } creation
            && source.IsVisible(constructor)
            && creation.Arguments.All(argument => argument.Value.ConstantValue.Value is string))
        {
            IEnumerable<string> texts = creation.Arguments
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => Literals.Quote((string)argument.Value.ConstantValue.Value!));
            return $"new {creation.Type!.Code()}({string.Join(", ", texts)})";
        }

        string reached = $"\"The payoff reached \" + {SiteTable.Placeholder(site)}";
        return exception?.Type is INamedTypeSymbol type && type.InstanceConstructors.Any(TakesMessageAndCause)
            ? $"new {type.Code()}({reached}, (Exception)null!)"
            : $"new InvalidOperationException({reached})";
    }

    private bool TakesMessageAndCause(IMethodSymbol constructor) => source.IsVisible(constructor)
        && constructor.Parameters is [{ Type.SpecialType: SpecialType.System_String }, var cause]
        && cause.Type.Name == nameof(Exception);
}
