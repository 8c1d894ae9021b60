using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds <c>=</c>, <c>+=</c>, <c>++</c>, <c>??=</c> and the like.</summary>
internal sealed class AssignmentBinder(
    IBinder binder, CodeBuilder code, TypeResolver types, Coercions coercions,
    Conversions conversions, Externals externals, Variables variables, OperatorBinder operators)
{
    public Term Bind(IAssignmentOperation assignment)
    {
        Place target = binder.Target(assignment.Target);
        Location location = assignment.Value.Location();
        Term value = binder.Bind(assignment.Value);
        ITypeSymbol? type = assignment.Value.Type;
        bool deconstructs = assignment is IDeconstructionAssignmentOperation;
        variables.Write(target, deconstructs ? externals.Unpack(value, type!, location) : value, type, location);
        return value;
    }

    public ScalarTerm Bind(ICompoundAssignmentOperation compound) =>
        Update(compound, compound.Target, compound.OperatorKind, () => binder.Scalar(compound.Value));

    public ScalarTerm Bind(IIncrementOrDecrementOperation step) => Update(
        step,
        step.Target,
        step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
        () => types.Resolve(step.Type!).AsScalar() == DataType.Double ? Double(1) : Int(1),
        step.IsPostfix);

    public Term Bind(ICoalesceAssignmentOperation assignment)
    {
        Place target = binder.Target(assignment.Target);
        ITypeSymbol type = assignment.Target.Type!;
        Location location = assignment.Location();
        code.If(
            coercions.IsNull(variables.Read(target), type, location),
            () => variables.Write(target, binder.Bind(assignment.Value), assignment.Value.Type, location));
        return conversions.Cast(variables.Read(target), type, assignment.Type!, location);
    }

    private ScalarTerm Update(
        IOperation update, IOperation target, BinaryOperatorKind kind, Func<Operand> amount, bool isPostfix = false)
    {
        Place place = binder.Target(target);
        Operand old = coercions.ToScalar(variables.Read(place), target.Type, target.Location());
        Op op = OperatorBinder.Operator(kind) ?? throw Unsupported(update);
        var updated = new ScalarTerm(operators.Apply(op, old, amount(), update));
        variables.Write(place, updated, target.Type, update.Location());
        return isPostfix ? new ScalarTerm(old) : updated;
    }
}
