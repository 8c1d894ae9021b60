using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Binds the object of a member. A struct is the variable itself or a copy of it, as C# has it.</summary>
internal sealed class Receivers(BinderParts core, MadeVariables variables, InstanceMembers members)
{
    /// <param name="mayChange">Whether code runs on it, so that a copy needs variables of its own.</param>
    public Term Bind(IOperation instance, bool mayChange)
    {
        ITypeSymbol? type = instance.Type is null ? null : core.Types.Resolve(instance.Type);
        if (type is not { IsValueType: true } || !core.Findings.IsMade(type))
        {
            return core.Binder.Bind(instance);
        }

        Place place = core.Binder.Reference(instance);
        if (IsVariable(instance) || !mayChange)
        {
            return members.StructIn(place) ?? core.Read(place);
        }

        Term value = core.Read(place);
        if (value is not InstanceTerm original)
        {
            return value;
        }

        CompositePlace copy = variables.Fields(original.Type, null, instance.Location());
        copy.Write(original, type, instance.Location());
        return copy.Live;
    }

    private bool IsVariable(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: var local } =>
            !local.IsForEach && !local.IsUsing && local.RefKind != RefKind.RefReadOnly,
        IParameterReferenceOperation { Parameter: var parameter } =>
            parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out
            && (core.Frames.Find(parameter) is not null || !core.Frames.Current.Method.IsReadOnly),
        IFieldReferenceOperation { Field: var field, Instance: { } holder } =>
            (!field.IsReadOnly || (holder is IInstanceReferenceOperation && IsBuilding(field.ContainingType)))
            && (core.Types.Resolve(holder.Type!).IsReferenceType || IsVariable(holder)),
        IInstanceReferenceOperation { ReferenceKind: var kind } =>
            kind == InstanceReferenceKind.ImplicitReceiver || !core.Frames.Current.Method.IsReadOnly,
        IArrayElementReferenceOperation or IConditionalOperation { IsRef: true } => true,
        IInvocationOperation { TargetMethod.ReturnsByRef: true } => true,
        IImplicitIndexerReferenceOperation { Instance.Type: IArrayTypeSymbol } => true,
        _ => false,
    };

    private bool IsBuilding(INamedTypeSymbol type) =>
        core.Frames.Current.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true }
        && core.Frames.Current.Method.ContainingType.Is(type.OriginalDefinition);
}
