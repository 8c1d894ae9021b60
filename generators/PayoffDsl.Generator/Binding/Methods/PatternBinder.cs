using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds patterns, and both kinds of <c>switch</c>.</summary>
internal sealed class PatternBinder(
    IBinder binder, CodeBuilder code, CallStack frames, TypeResolver types, UserCodeWriter userCode,
    Coercions coercions, Conversions conversions, Variables variables, Recovery recovery, OperatorBinder operators)
{
    public void BindSwitch(ISwitchOperation choice)
    {
        Term subject = binder.Bind(choice.Value);
        ISwitchCaseOperation? fallback = choice.Cases.FirstOrDefault(section =>
            section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
        int toFallback = code.NewLabel();
        code.Region(frames.Current.Labels[choice.ExitLabel] = code.NewLabel(), "matched", () =>
        {
            code.Region(toFallback, "matchedDefault", () =>
            {
                foreach (ISwitchCaseOperation section in choice.Cases)
                {
                    Operand MatchesSection() => Matches(section, subject, choice.Value.Type!);
                    if (section != fallback)
                    {
                        code.If(MatchesSection(), () => binder.BindStatements(section.Body));
                    }
                    else if (section.Clauses.Length > 1)
                    {
                        code.If(MatchesSection(), () => code.Add(new BoundExit(toFallback)));
                    }
                }
            });
            binder.BindStatements(fallback?.Body ?? []);
        });
    }

    public Term BindSwitch(ISwitchExpressionOperation choice)
    {
        Term subject = binder.Bind(choice.Value);
        Place result = variables.NewPlace(choice.Type!, null, choice.Location());
        int label = code.NewLabel();
        code.Region(label, "matched", () =>
        {
            foreach (ISwitchExpressionArmOperation arm in choice.Arms)
            {
                code.If(Matches(arm.Pattern, arm.Guard, subject), () =>
                {
                    variables.Write(result, binder.Bind(arm.Value), choice.Type!, arm.Value.Location());
                    code.Add(new BoundExit(label));
                });
            }

            code.Require(Bool(false), "new SwitchExpressionException()");
        });
        return variables.Read(result);
    }

    private Operand Matches(ISwitchCaseOperation section, Term subject, ITypeSymbol type) =>
        section.Clauses.Aggregate<ICaseClauseOperation, Operand>(
            Bool(false), (earlier, clause) => code.OrElse(earlier, () => Matches(clause, subject, type)));

    private Operand Matches(ICaseClauseOperation clause, Term subject, ITypeSymbol type) => clause switch
    {
        ISingleValueCaseClauseOperation single => IsConstant(subject, type, single.Value),
        IPatternCaseClauseOperation pattern => Matches(pattern.Pattern, pattern.Guard, subject),
        _ => Bool(false),
    };

    private Operand Matches(IPatternOperation pattern, IOperation? guard, Term subject) =>
        guard is null ? Matches(pattern, subject) : code.AndAlso(Matches(pattern, subject), () => binder.Scalar(guard));

    public Operand Matches(IPatternOperation pattern, Term subject)
    {
        recovery.Descend();
        Operand result = pattern switch
        {
            IDiscardPatternOperation => Bool(true),
            IConstantPatternOperation constant => IsConstant(subject, pattern.InputType, constant.Value),
            IRelationalPatternOperation relation when subject is OptionalTerm optional =>
                code.AndAlso(optional.HasValue, () => Compare(optional.Value, relation)),
            IRelationalPatternOperation relation when types.Resolve(pattern.InputType).AsScalar() is not null =>
                Compare(coercions.ToScalar(subject, pattern.InputType, pattern.Location()), relation),
            INegatedPatternOperation negation => code.Compute(Op.Not, Matches(negation.Pattern, subject)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both =>
                code.AndAlso(Matches(both.LeftPattern, subject), () => Matches(both.RightPattern, subject)),
            IBinaryPatternOperation either =>
                code.OrElse(Matches(either.LeftPattern, subject), () => Matches(either.RightPattern, subject)),
            IDeclarationPatternOperation { MatchesNull: true } variable =>
                Capture(variable.DeclaredSymbol, subject, pattern),
            IDeclarationPatternOperation variable => HasType(subject, variable.DeclaredSymbol, pattern),
            ITypePatternOperation => HasType(subject, null, pattern),
            IRecursivePatternOperation { PropertySubpatterns: [], DeconstructionSubpatterns: [] } present =>
                HasType(subject, present.DeclaredSymbol, pattern),
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true } items when subject is TupleTerm tuple =>
                items.DeconstructionSubpatterns
                    .Zip(tuple.Items, (item, value) => (Func<Operand>)(() => Matches(item, value)))
                    .Aggregate(Capture(items.DeclaredSymbol, subject, pattern), code.AndAlso),
            _ => throw Unsupported(pattern),
        };
        recovery.Ascend();
        return result;
    }

    private Operand Compare(Operand value, IRelationalPatternOperation relation) => operators.Apply(
        OperatorBinder.Operator(relation.OperatorKind)!.Value, value, binder.Scalar(relation.Value), relation);

    private Operand IsConstant(Term subject, ITypeSymbol type, IOperation constant)
    {
        Location location = constant.Location();
        if (constant.ConstantValue is { HasValue: true, Value: null })
        {
            return coercions.IsNull(subject, type, location);
        }

        if (subject is OptionalTerm optional)
        {
            Operand wanted = coercions.ToOptional(binder.Bind(constant), constant.Type!, location).Value;
            return code.AndAlso(optional.HasValue, () => operators.Apply(Op.Equal, optional.Value, wanted, constant));
        }

        Operand value = coercions.ToScalar(subject, type, location);
        constant = constant is IConversionOperation { Operand: var boxed, Type.IsValueType: false } ? boxed : constant;
        return value.Type.IsOpaque ? userCode.IsConstant(value, type, binder.Scalar(constant), constant)
            : type is ITypeParameterSymbol && !types.Resolve(type).Is(constant.Type) ? Bool(false)
            : constant.ConstantValue.Value is double.NaN ? code.Compute(Op.IsNaN, value)
            : operators.Apply(Op.Equal, value, binder.Scalar(constant), constant);
    }

    private Operand HasType(Term subject, ISymbol? declared, IPatternOperation pattern)
    {
        Location location = pattern.Location();
        if (subject is OptionalTerm optional)
        {
            return code.AndAlso(optional.HasValue, () => Capture(declared, new ScalarTerm(optional.Value), pattern));
        }

        if (pattern.NarrowedType.Is(pattern.InputType))
        {
            return code.AndAlso(
                code.Compute(Op.Not, coercions.IsNull(subject, pattern.InputType, location)),
                () => Capture(declared, subject, pattern));
        }

        Operand value = coercions.ToOpaque(subject, pattern.InputType, location);
        Term Narrowed() => conversions.Cast(new ScalarTerm(value), pattern.InputType, pattern.NarrowedType, location);
        return code.AndAlso(userCode.HasType(value, pattern), () => Capture(declared, Narrowed(), pattern));
    }

    private Operand Capture(ISymbol? declared, Term value, IPatternOperation pattern)
    {
        if (declared is not null)
        {
            variables.Declare(declared, new FixedPlace(value), isReference: false, pattern.Location());
        }

        return Bool(true);
    }
}
