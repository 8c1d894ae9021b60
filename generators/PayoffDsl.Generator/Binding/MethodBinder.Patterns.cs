using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using static PayoffDsl.Generator.Binding.CodeBuilder;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    private void BindSwitch(ISwitchOperation choice)
    {
        Term subject = Bind(choice.Value);
        ISwitchCaseOperation? fallback = choice.Cases.FirstOrDefault(section =>
            section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
        int toFallback = code.NewLabel();
        code.Region(labels[choice.ExitLabel] = code.NewLabel(), "matched", () =>
        {
            code.Region(toFallback, "matchedDefault", () =>
            {
                foreach (ISwitchCaseOperation section in choice.Cases)
                {
                    Operand MatchesSection() => Matches(section, subject, choice.Value.Type!);
                    if (section != fallback)
                    {
                        code.If(MatchesSection(), () => BindStatements(section.Body));
                    }
                    else if (section.Clauses.Length > 1)
                    {
                        code.If(MatchesSection(), () => code.Add(new BoundExit(toFallback)));
                    }
                }
            });
            BindStatements(fallback?.Body ?? []);
        });
    }

    private Term BindSwitch(ISwitchExpressionOperation choice)
    {
        Term subject = Bind(choice.Value);
        Place result = NewPlace(choice.Type!, null, Place(choice));
        int label = code.NewLabel();
        code.Region(label, "matched", () =>
        {
            foreach (ISwitchExpressionArmOperation arm in choice.Arms)
            {
                code.If(Matches(arm.Pattern, arm.Guard, subject), () =>
                {
                    Write(result, Bind(arm.Value), choice.Type!, Place(arm.Value));
                    code.Add(new BoundExit(label));
                });
            }

            code.Require(Bool(false), "new SwitchExpressionException()");
        });
        return Read(result);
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
        guard is null ? Matches(pattern, subject) : code.AndAlso(Matches(pattern, subject), () => Scalar(guard));

    private Operand Matches(IPatternOperation pattern, Term subject)
    {
        Descend();
        Operand result = pattern switch
        {
            IDiscardPatternOperation => Bool(true),
            IConstantPatternOperation constant => IsConstant(subject, pattern.InputType, constant.Value),
            IRelationalPatternOperation relation when subject is OptionalTerm optional =>
                code.AndAlso(optional.HasValue, () => Compare(optional.Value, relation)),
            IRelationalPatternOperation relation when Resolve(pattern.InputType).AsScalar() is not null =>
                Compare(ToScalar(subject, pattern.InputType, Place(pattern)), relation),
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
        depth--;
        return result;
    }

    private Operand Compare(Operand value, IRelationalPatternOperation relation) =>
        Apply(Operator(relation.OperatorKind)!.Value, value, Scalar(relation.Value), relation);

    private Operand IsConstant(Term subject, ITypeSymbol type, IOperation constant)
    {
        Location location = Place(constant);
        if (constant.ConstantValue is { HasValue: true, Value: null })
        {
            return IsNull(subject, type, location);
        }

        if (subject is OptionalTerm optional)
        {
            Operand wanted = ToOptional(Bind(constant), constant.Type!, location).Value;
            return code.AndAlso(optional.HasValue, () => Apply(Op.Equal, optional.Value, wanted, constant));
        }

        Operand value = ToScalar(subject, type, location);
        return value.Type.IsOpaque ? Foreign(DataType.Bool, "({0} == {1})", type, location, value, Scalar(constant))
            : constant.ConstantValue.Value is double.NaN ? code.Compute(Op.IsNaN, value)
            : Apply(Op.Equal, value, Scalar(constant), constant);
    }

    private Operand HasType(Term subject, ISymbol? declared, IPatternOperation pattern)
    {
        Location location = Place(pattern);
        if (subject is OptionalTerm optional)
        {
            return code.AndAlso(optional.HasValue, () => Capture(declared, new ScalarTerm(optional.Value), pattern));
        }

        if (pattern.NarrowedType.Is(pattern.InputType))
        {
            return code.AndAlso(
                code.Compute(Op.Not, IsNull(subject, pattern.InputType, location)),
                () => Capture(declared, subject, pattern));
        }

        Operand value = ToOpaque(subject, pattern.InputType, location);
        string test = $"({{0}} is {Visible(pattern.NarrowedType, location).Code()})";
        Term Narrowed() => Cast(new ScalarTerm(value), pattern.InputType, pattern.NarrowedType, location);
        return code.AndAlso(
            Foreign(DataType.Bool, test, pattern.InputType, location, value),
            () => Capture(declared, Narrowed(), pattern));
    }

    private Operand Capture(ISymbol? declared, Term value, IPatternOperation pattern)
    {
        if (declared is not null)
        {
            Declare(declared, new FixedPlace(value), isReference: false, Place(pattern));
        }

        return Bool(true);
    }
}
