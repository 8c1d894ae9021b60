using System.Globalization;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// The one place where an expression of the user's is written out again as C#. What the compiler cannot see into is
/// spelled from its symbols, to run on values that all paths share. Whether they do is known only after analysis, so
/// that error is reported later.
/// </summary>
/// <remarks>
/// After inlining, an operand may have a narrower type than the user's expression had, and an enum is an int. So each
/// is cast to the type that C# saw, or the text could bind to another operator, overload or hidden member.
/// </remarks>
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
        Location location = expression.Location();
        DataType result = types.ScalarType(expression.Type!, location);
        string subject = (left.Type.IsOpaque ? left : right).Type.Name.Replace("global::", "");
        ITypeSymbol[] seen = OperandTypes(expression);
        string text = expression is IIncrementOrDecrementOperation && !types.Resolve(seen[0]).IsOfFramework()
            ? Apply(result.Name, $"{op.Symbol()}{op.Symbol()}value", Slot(0))
            : $"{As(seen[0], left, 0, location)} {op.Symbol()} {As(seen[^1], right, 1, location)}";
        string format = InContext($"(({result.Name})({text}))", OverflowChecks.IsChecked(expression));
        return code.Emit(result, Op.Foreign, [left, right], format, code.Site(location), subject)!;
    }

    public Operand Unary(string symbol, Operand operand, IUnaryOperation unary)
    {
        Location location = unary.Location();
        DataType result = types.ScalarType(unary.Type!, location);
        string text = $"(({result.Name})({symbol}{As(OperandTypes(unary)[0], operand, 0, location)}))";
        return Foreign(result, InContext(text, unary.IsChecked), unary.Operand.Type!, location, operand);
    }

    public Operand Cast(
        Operand value, ITypeSymbol from, ITypeSymbol to, Location location, IConversionOperation? written)
    {
        CommonConversion conversion = source.Compilation.ClassifyCommonConversion(from, to);
        source.Names.Note(written?.OperatorMethod ?? conversion.MethodSymbol);
        string target = Name(to, location), operand = As(from, value, 0, location);

        // A cast would prefer an explicit operator to the implicit one that C# took. Passing an argument does not.
        string cast = conversion is { IsImplicit: true, IsUserDefined: true } && written?.OperatorMethod is null
            && written?.Conversion.IsImplicit != false
            ? Apply(target, "value", operand)
            : $"({target}){operand}";
        cast = InContext($"({(to.IsEnum() ? "(int)" : "")}{cast})", written is { IsChecked: true });
        return Foreign(types.ScalarType(to, location), cast, value.Type.IsOpaque ? from : to, location, value);
    }

    /// <param name="from">The value's type for an implicit conversion, or the wanted one for a loop's cast.</param>
    public Operand ImplicitCast(Operand value, DataType wanted, ITypeSymbol from, Location location)
    {
        bool hasOperators = types.Resolve(from).Lineage().Where(type => !type.IsOfFramework())
            .Any(type => !type.GetMembers(WellKnownMemberNames.ImplicitConversionName).IsEmpty);
        string operand = As(from, value, 0, location);
        string cast = hasOperators ? Apply(wanted.Name, "value", operand) : $"(({wanted.Name}){operand})";
        return Foreign(wanted, cast, from, location, value);
    }

    /// <summary>A constant pattern never calls an operator, compares boxes by value, and matches NaN.</summary>
    public Operand IsConstant(Operand value, ITypeSymbol type, Operand constant, IOperation written)
    {
        Location location = written.Location();
        string test = value.Type == constant.Type && written.ConstantValue.Value is not float.NaN
            ? "({0} == {1})"
            : $"object.Equals({As(written.Type!, constant, 1, location)}, {Slot(0)})";
        return Foreign(DataType.Bool, test, type, location, value, constant);
    }

    public Operand IsNull(Operand value, ITypeSymbol type, Location location) =>
        Foreign(DataType.Bool, "({0} is null)", type, location, value);

    public Operand HasType(Operand value, IPatternOperation pattern)
    {
        Location location = pattern.Location();
        string subject = As(pattern.InputType, value, 0, location);
        string boxed = pattern.InputType is ITypeParameterSymbol ? "(object)" : "";
        string test = $"({boxed}{subject} is {Name(pattern.NarrowedType, location)})";
        return Foreign(DataType.Bool, test, pattern.InputType, location, value);
    }

    public Operand HasExactType(Operand value, ITypeSymbol type, Location location) =>
        Foreign(DataType.Bool, $"({{0}}.GetType() == typeof({Name(type, location)}))", type, location, value);

    public Operand AsExactType(Operand value, ITypeSymbol type, Location location) =>
        Foreign(types.ScalarType(type, location), $"(({Name(type, location)})(object){{0}})", type, location, value);

    public Operand TypeName(Operand value, Location location) =>
        code.Emit(new("string"), Op.Foreign, [value], "{0}.GetType().ToString()", code.Site(location), "object")!;

    /// <summary>Throws an exception whose message has a string in it that only a run knows.</summary>
    public void ThrowAround(string before, Operand text, string after, Location location)
    {
        static string Quoted(string part) => Literals.Quote(part).Replace("{", "{{").Replace("}", "}}");
        string exception = $"new InvalidOperationException({Quoted(before)} + {{0}} + {Quoted(after)})";
        code.Emit(null, Op.External, [text], $"KernelSupport.Throw({exception})", code.Site(location), "throw");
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

    public Operand Length(Operand items, ITypeSymbol type, Location location)
    {
        bool hasLength = type is IArrayTypeSymbol || type.Lineage().Concat(type.AllInterfaces)
            .SelectMany(ancestor => ancestor.GetMembers("Length"))
            .Any(member => member is IPropertySymbol { Type.SpecialType: SpecialType.System_Int32 });
        string length = As(type, items, 0, location) + (hasLength ? ".Length" : ".Count");
        return Foreign(DataType.Int, length, type, location, items);
    }

    /// <summary>Indexes the first operand by the rest.</summary>
    public Operand Item(DataType result, bool isEnum, Operand[] operands, ITypeSymbol type, Location location)
    {
        string indices = string.Join(", ", operands.Skip(1).Select((_, i) => Slot(i + 1)));
        string access = $"{As(type, operands[0], 0, location)}[{indices}]";
        return Foreign(result, isEnum ? $"((int){access})" : access, type, location, operands);
    }

    /// <summary>Reaches an item of a list, or a member of one, as an object.</summary>
    public Operand PartOfList(Operand list, MemberPath path, Location location)
    {
        List<MemberPath> items = [.. path.ItemsAround];
        string format = path.Value.Replace((items[0].Declared ?? items[0]).Code, $"{Slot(0)}[{Slot(1)}]");
        for (int level = 2; level <= items.Count; level++)
        {
            format = format.Replace($"[row{Literals.Number(level)}]", $"[{Slot(level)}]");
        }

        Operand[] operands = [list, .. items.Select(item => item.Position!.Value.Index)];
        return Foreign(types.ScalarType(path.Type, location), $"({format})", path.Type, location, operands);
    }

    /// <summary>Calls a method or a constructor, or reads a field or a property.</summary>
    public Term Member(ISymbol member, Operand? receiver, IEnumerable<Operand> arguments, Location location)
    {
        (string format, List<Operand> operands) = Spell(member, receiver, arguments, location);
        ITypeSymbol result = types.Resolve(ResultOf(member));
        bool isData = member is not IMethodSymbol && (source.HasSource(member) || member.ContainingType.IsTupleType);
        bool isNarrowed = member.IsOverride && !ResultOf(member.FirstDeclared()).Is(ResultOf(member));
        format = result.IsEnum() || isNarrowed ? $"(({types.ScalarType(result, location).Name}){format})" : format;
        int site = code.Site(location);
        Variable? value = code.Emit(
            result.SpecialType == SpecialType.System_Void ? null : types.ScalarType(result, location),
            isData ? Op.Foreign : Op.External,
            operands,
            UnseenCalls.MayHaveState(member) ? UnseenCalls.Watched(member, format, operands.Count, site) : format,
            site,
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

    /// <summary>Gives an operand to an expression in <c>value</c>, a variable of some type.</summary>
    private static string Apply(string type, string expression, string operand) =>
        $"((Func<{type}, {type}>)(static value => {expression}))({operand})";

    private static string InContext(string expression, bool isChecked) => (isChecked ? "checked" : "") + expression;

    private static ITypeSymbol ResultOf(ISymbol member) => member switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } => member.ContainingType,
        IMethodSymbol method => method.ReturnType,
        _ => member.ValueType()!,
    };

    private static string WholeNumber(object value) =>
        Convert.ToDecimal(value is char letter ? (int)letter : value, CultureInfo.InvariantCulture)
            .ToString(CultureInfo.InvariantCulture);

    private string Name(ITypeSymbol type, Location location) => source.Names.Of(types.Visible(type, location));

    private Variable Foreign(
        DataType result, string format, ITypeSymbol subject, Location location, params Operand[] operands) =>
        code.Emit(result, Op.Foreign, operands, format, code.Site(location), subject.Describe())!;

    /// <summary>Returns the format of an operand, with the type that the user's expression had.</summary>
    private string As(ITypeSymbol type, Operand operand, int number, Location location)
    {
        type = types.Resolve(type);
        if (type.IsSpan())
        {
            bool isImmutable = operand.Type.Name.Contains("ImmutableArray<");
            return isImmutable ? Slot(number) + ".AsSpan()" : $"(({source.Names.Of(type)}){Slot(number)})";
        }

        return type.IsEnum() || (operand.Type.IsOpaque && operand.Type != types.ScalarType(type, location))
            ? $"(({Name(type, location)})({Slot(number)}))"
            : Slot(number);
    }

    /// <summary>Returns the types for which an operator, written again, is the one that C# chose.</summary>
    private ITypeSymbol[] OperandTypes(IOperation expression)
    {
        (IMethodSymbol? method, IOperation[] operands) = expression switch
        {
            IBinaryOperation binary => (binary.OperatorMethod, [binary.LeftOperand, binary.RightOperand]),
            ICompoundAssignmentOperation update => (update.OperatorMethod, [update.Target, update.Value]),
            IIncrementOrDecrementOperation step => (step.OperatorMethod, [step.Target]),
            _ => (((IUnaryOperation)expression).OperatorMethod, new[] { ((IUnaryOperation)expression).Operand }),
        };
        source.Names.Note(method);
        ITypeSymbol Seen(IOperation operand, int i) => operand.Type is not ITypeParameterSymbol ? operand.Type!
            : method is null ? source.Compilation.ObjectType
            : method.Parameters[i].Type;
        bool IsExplicit(ISymbol member) => member.Name.EndsWith("." + method.Name, StringComparison.Ordinal);
        bool isOutOfReach = method is { IsStatic: false } || (method is not null && method.IsPolymorphic()
            && operands.Select(operand => types.Resolve(operand.Type!))
                .Any(type => !type.IsOfFramework() && type.GetMembers().Any(IsExplicit)));
        return isOutOfReach
            ? throw Refusals.Unsupported(
                expression.Location(),
                "an operator that changes its object, or that only an interface has",
                "Give the type a public static operator")
            : [.. operands.Select(Seen)];
    }

    /// <summary>Returns the format string that calls or reads a member, and the operands that go into it.</summary>
    private (string Format, List<Operand> Operands) Spell(
        ISymbol member, Operand? receiver, IEnumerable<Operand> arguments, Location location)
    {
        var method = member as IMethodSymbol;
        ISymbol named = method?.AssociatedSymbol ?? member;
        List<Operand> operands = receiver is null ? [] : [receiver];

        // An override loses to any other overload of its type that fits, so the call is made where it was declared.
        ISymbol declared = named.FirstDeclared();
        bool isRivalled = !named.Is(declared) && named.ContainingType.Lineage()
            .TakeWhile(type => !type.Is(declared.ContainingType))
            .Any(type => type.GetMembers(named.Name).Any(other => !other.IsOverride));
        INamedTypeSymbol owner = (isRivalled ? declared : member).ContainingType;
        string target = receiver is null ? Name(owner, location) : As(owner, receiver, 0, location);
        string list = string.Join(", ", arguments.Select((argument, i) =>
        {
            operands.Add(argument);
            return As(method!.Parameters[i].Type, argument, operands.Count - 1, location);
        }));
        source.Names.Note(declared);
        string typeArguments = method is { Arity: > 0 }
            ? $"<{string.Join(", ", method.TypeArguments.Select(type => Name(type, location)))}>"
            : "";
        string format = named switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {target}({list})",
            IPropertySymbol { IsIndexer: true } => $"{target}[{list}]",
            IMethodSymbol => $"{target}.{source.Names.OfMember(named)}{typeArguments}({list})",
            _ => $"{target}.{source.Names.OfMember((named as IFieldSymbol)?.Positional() ?? named)}",
        };
        return (format, operands);
    }

    private string Recreate(IOperation? exception, int site)
    {
        if (exception is IObjectCreationOperation { Constructor: { } constructor, Initializer: null } creation
            && source.IsVisible(constructor)
            && creation.Arguments.All(argument => argument.Value.ConstantValue.Value is string))
        {
            source.Names.Note(constructor);
            IEnumerable<string> texts = creation.Arguments
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => Literals.Quote((string)argument.Value.ConstantValue.Value!));
            return $"new {source.Names.Of(creation.Type!)}({string.Join(", ", texts)})";
        }

        string reached = $"\"The payoff reached \" + {SiteTable.Placeholder(site)}";
        return exception?.Type is INamedTypeSymbol type && type.InstanceConstructors.Any(TakesMessageAndCause)
            ? $"new {source.Names.Of(type)}({reached}, (Exception)null!)"
            : $"new InvalidOperationException({reached})";
    }

    private bool TakesMessageAndCause(IMethodSymbol constructor) => source.IsVisible(constructor)
        && constructor.Parameters is [{ Type.SpecialType: SpecialType.System_String }, var cause]
        && cause.Type.Name == nameof(Exception);
}
