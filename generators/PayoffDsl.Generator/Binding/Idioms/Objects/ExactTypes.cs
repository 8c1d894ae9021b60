using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Lists and tests the types that a shared object may have at run time.</summary>
internal sealed class ExactTypes(BinderParts core)
{
    /// <summary>Lists the project's types that an object may have, which has a member of the given type.</summary>
    public IEnumerable<INamedTypeSymbol> Of(Term receiver, ITypeSymbol owner)
    {
        MemberPath? path = (receiver as ObjectTerm)?.Path;
        ITypeSymbol declared = path?.Type ?? owner;
        bool Fits(INamedTypeSymbol type, ITypeSymbol wanted) => wanted is ITypeParameterSymbol parameter
            ? (type.IsValueType ? !parameter.HasReferenceTypeConstraint : !parameter.HasValueTypeConstraint)
            : core.Source.Compilation.ClassifyCommonConversion(type, wanted)
                is { IsImplicit: true, IsUserDefined: false };
        bool MayFit(INamedTypeSymbol generic) => generic.Lineage().Concat(generic.AllInterfaces)
            .Any(ancestor => ancestor.OriginalDefinition.Is(owner.OriginalDefinition));
        bool CanBeNamed(INamedTypeSymbol type) => path is null
            ? core.Source.IsVisible(type)
            : core.Source.Compilation.IsSymbolAccessibleWithin(type, core.Parameters.Root.Type)
                && !type.Nesting().Any(outer => outer.IsFileLocal);
        return core.Source.Types
            .SelectMany(type => !type.IsGenericType ? [type]
                : MayFit(type) ? core.Source.Constructions(type)
                : [])
            .Where(type => !type.Is(declared))
            .Prepend(declared)
            .OfType<INamedTypeSymbol>()
            .Where(type => type is { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false })
            .Where(type => !type.IsRefLikeType && !CodeNames.IsRetired(type))
            .Where(type => Fits(type, declared) && Fits(type, owner) && CanBeNamed(type));
    }

    public Operand Test(Term receiver, INamedTypeSymbol type, Location location) => receiver switch
    {
        ObjectTerm { Path: var path } =>
            core.Memory.Load(core.Parameters.IsCase(core.Parameters.Narrow(path, type)), path),
        _ => core.UserCode.HasExactType(((ScalarTerm)receiver).Operand, type, location),
    };

    public Term Narrow(Term receiver, INamedTypeSymbol type, Location location) => receiver switch
    {
        ObjectTerm { Path: var path } => new ObjectTerm(core.Parameters.Narrow(path, type)),
        _ => new ScalarTerm(core.UserCode.AsExactType(((ScalarTerm)receiver).Operand, type, location)),
    };

    /// <summary>Throws an exception that names the object's type.</summary>
    public void Throw(Term receiver, IMethodSymbol method, string why, Location location)
    {
        MemberPath? path = (receiver as ObjectTerm)?.Path;
        Operand name = path is { IsInList: false }
            ? core.Memory.Load(core.Parameters.TypeName(path))
            : core.UserCode.TypeName(path is null ? ((ScalarTerm)receiver).Operand : Item(path, location), location);
        string before = $"The payoff calls {method.Describe()} on {path?.Description ?? "an object"}, whose type is ";
        core.UserCode.ThrowAround(before, name, $". Its code {why}", location);
    }

    private Operand Item(MemberPath path, Location location)
    {
        DataType list = core.Types.ScalarType(path.ItemsAround.First().Parent!.Type, location);
        return core.UserCode.PartOfList(core.Memory.Load(core.Parameters.Opaque(path, list)), path, location);
    }
}
