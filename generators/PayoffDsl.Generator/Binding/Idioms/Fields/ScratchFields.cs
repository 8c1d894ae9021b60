using PayoffDsl.Generator.Binding.Idioms.Collections;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Fields;

/// <summary>
/// Gives each path its own copy of a field that the payoff uses as scratch. That means the same as sharing it only if
/// every path writes before it reads, which generated code checks.
/// </summary>
internal sealed class ScratchFields(BinderParts core, ScratchArrays arrays, Lists lists)
{
    private readonly Dictionary<MemberPath, Place> places = [];
    private readonly Dictionary<MemberPath, Location> writtenAt = [];
    private readonly HashSet<MemberPath> read = [];
    private readonly CodeBuilder code = core.Code;

    /// <summary>Returns the place of a member, or null if it is not scratch.</summary>
    public Place? Find(Term holder, ISymbol member, Location location)
    {
        ISymbol key = ObjectFields.Key(member);
        if (!core.Findings.IsAssigned(key) && !core.Findings.IsRefilled(key))
        {
            return null;
        }

        if (holder is not ObjectTerm { Path: { IsInList: false } parent }
            || core.Parameters.Find(parent, member) is not { } path)
        {
            throw new RefusalException(
                Rules.SharedState,
                location,
                $"use '{member.Describe()}' as scratch in one object and reach it here in another",
                "Make it a local, and pass it to the helpers");
        }

        core.Memory.RequireNotNull(parent);
        Place place = places.GetOrAdd(path, () => AtStart(path, location));
        return core.Findings.IsAssigned(key) ? Guarded(path, place, location) : NonNull(path, place);
    }

    /// <summary>Notes an assignment to a member, which the core language refuses.</summary>
    public void NoteAssignment(Term holder, ISymbol member)
    {
        ITypeSymbol type = member.ValueType()!;
        bool isStored = member is IFieldSymbol || (member is IPropertySymbol { SetMethod: { } setter } property
            && !property.IsPolymorphic() && property.BackingField() is not null && core.Source.Read(setter) is null);
        if (isStored && (type.AsScalar() is not null || type.IsReferenceType)
            && holder is ObjectTerm { Path: var parent }
            && core.Source.HasSource(member)
            && core.Parameters.Find(parent, member) is { } path
            && IsPrivate(path))
        {
            core.Findings.NoteAssigned(ObjectFields.Key(member));
        }
    }

    /// <summary>Notes that the array or the list in a member is written.</summary>
    public void NoteWrite(MemberPath? path)
    {
        if (path is { Parent: not null, Member: { } member }
            && IsPrivate(path)
            && BlankMembers.IsBlank(member, core.Source))
        {
            core.Findings.NoteRefilled(ObjectFields.Key(member));
        }
    }

    /// <summary>Adds the checks that need the whole method, and lists what they find already.</summary>
    public IEnumerable<Problem> Finish()
    {
        List<MemberPath> all =
        [
            .. Walks.DepthFirst([core.Parameters.Root], path => path.Children.Values.Concat(path.Cases)).Distinct(),
        ];
        foreach (MemberPath path in places.Keys)
        {
            bool isAssigned = core.Findings.IsAssigned(ObjectFields.Key(path.Member!));
            foreach (MemberPath other in all.Where(other => other != path && !other.IsInList))
            {
                if (isAssigned ? other.Member.Is(path.Member) : MayBe(other.Type, path.Type))
                {
                    RequireDistinct(isAssigned ? path.Parent! : path, isAssigned ? other.Parent! : other);
                }
            }
        }

        return writtenAt.Where(write => !read.Contains(write.Key)).Select(write => new Problem(
            Rules.SharedState,
            core.Site(write.Value),
            $"change '{write.Key.Description}' for other code to read",
            "Remove the assignment, or return the value"));
    }

    // What other code can read, it may expect the payoff to have set.
    private static bool IsPrivate(MemberPath path) =>
        !path.IsInList && Walks.Chain(path, inner => inner.Parent).Any(step => step.Member is IParameterSymbol
            or { DeclaredAccessibility: not (Accessibility.Public or Accessibility.Internal) });

    private bool MayBe(ITypeSymbol declared, ITypeSymbol type) =>
        core.Source.Compilation.ClassifyCommonConversion(type, declared)
            is { IsIdentity: true } or { IsImplicit: true, IsReference: true };

    private void RequireDistinct(MemberPath first, MemberPath second) => code.AtStart(() =>
    {
        if (first.Type.IsReferenceType)
        {
            string test = $"{first.Code} is null || !object.ReferenceEquals({first.Code}, {second.Code})";
            string message = $"{first.Description} and {second.Description} are one object, "
                + "and the payoff uses it as scratch. Give each its own.";
            var flag = new BoundStorage(first.Name + "IsAlone", DataType.Bool, StorageRole.Parameter, IsScalar: true);
            code.Require(
                core.Memory.Load(core.Storages.Add(flag with { Source = test })),
                $"new InvalidOperationException({Literals.Quote(message)})");
        }
    });

    private Place AtStart(MemberPath path, Location location)
    {
        Place place = new DiscardPlace();
        code.AtStart(() =>
        {
            Variable isWritten = code.NewVariable(DataType.Bool, path.Name + "IsWritten");
            code.Copy(isWritten, Bool(false));
            if (core.Findings.IsAssigned(ObjectFields.Key(path.Member!)))
            {
                Place value = core.Variables.NewPlace(path.Type, path.Name, location);
                core.Variables.Write(value, new NoTerm(), path.Type, location);
                place = new TuplePlace([value, new VariablePlace(new ScalarTerm(isWritten))]);
            }
            else
            {
                place = new FixedPlace(path.Type is IArrayTypeSymbol
                    ? arrays.New(path, location)
                    : lists.New(path.Type.ItemType()!, location) with { IsCleared = isWritten });
            }
        });
        return place;
    }

    private Place NonNull(MemberPath path, Place place)
    {
        core.Memory.RequireNotNull(path);
        return place;
    }

    private ComputedPlace Guarded(MemberPath path, Place both, Location location)
    {
        (Place value, Place isWritten) = (((TuplePlace)both).Items[0], ((TuplePlace)both).Items[1]);
        Term Read()
        {
            bool isFirst = read.Add(path);
            if (!writtenAt.ContainsKey(path))
            {
                RefusalException refusal = isFirst ? WrittenFirst.Refusal(path, location) : new();
                core.Recovery.Recover(() => throw refusal);
            }

            code.Require(((ScalarTerm)core.Read(isWritten)).Operand, WrittenFirst.Exception(path));
            return core.Read(value);
        }

        return new ComputedPlace(Read, (term, type, at) =>
        {
            writtenAt.GetOrAdd(path, () => location);
            core.Variables.Write(value, term, type, at);
            core.Variables.Write(isWritten, new ScalarTerm(Bool(true)), null, at);
        });
    }
}
