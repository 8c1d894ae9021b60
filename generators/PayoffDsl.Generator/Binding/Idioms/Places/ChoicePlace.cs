using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>
/// A variable that refers to objects. It lists those that have been assigned to it, and generated code keeps only the
/// number of the present one. A read knows of the writes bound before it, so a loop may not bring a new object.
/// </summary>
/// <param name="IsField">Whether it starts as null, and keeps parameters as themselves, with their Greeks.</param>
internal sealed record ChoicePlace(BinderParts Core, ITypeSymbol Type, string? Name, Location Declared, bool IsField)
    : MadePlace
{
    private const int NullTag = 0, PlainTag = 1, FirstMadeTag = 2;

    private readonly List<Term> made = [];
    private readonly int loop = Core.Code.Loop;
    private readonly Variable tag = Core.Code.NewVariable(DataType.Int, Name is null ? null : Name + "Choice");

    // Holds whatever the core language can.
    private readonly Place? plain = Type.AsSequence() is not null || Core.Source.IsVisible(Type)
        ? Core.Variables.NewPlainPlace(Type, Name, Declared)
        : null;

    private bool mayBeNull, mayBePlain, isCopy;

    /// <summary>Gives a field its first value, which it is an error to read in place of an object.</summary>
    public void Clear()
    {
        Core.Code.Copy(tag, Int(NullTag));
        if (plain is not null)
        {
            Core.Variables.Write(plain, Core.Conversions.Default(Type, Declared), Type, Declared);
        }
    }

    public override Term Read()
    {
        if (made.Count == 0)
        {
            return plain is null ? new DefaultTerm() : Core.Read(plain);
        }

        Operand HasTag(int number) => Core.Code.Compute(Op.Equal, tag, Int(number));
        if (made is [var only] && !mayBeNull && !mayBePlain)
        {
            string message = $"The payoff reads '{Name}' on a path that has not assigned it. Assign null to it first.";
            Core.Code.Require(
                IsField ? Core.Code.Compute(Op.Not, HasTag(NullTag)) : Bool(true),
                $"new InvalidOperationException({Literals.Quote(message)})");
            return only;
        }

        List<(int Tag, Term Term)> options = [.. made.Select((term, i) => (FirstMadeTag + i, term))];
        options.AddRange(mayBePlain ? [(PlainTag, Core.Read(plain!))] : []);
        options.AddRange(mayBeNull || IsField ? [(NullTag, new DefaultTerm())] : []);
        Operand isNull = options.Aggregate((Operand)Bool(false), (earlier, option) => Core.Code.Compute(
            Op.Or, earlier, Core.Code.AndAlso(HasTag(option.Tag), () => IsNull(option.Term))));
        return new ChoiceTerm(Core.Code.Snapshot(tag), options) { IsNull = isNull };
    }

    public override void Write(Term value, ITypeSymbol? type, Location location) =>
        Core.ForEachOption(value, option => WriteOption(option, type, location));

    /// <summary>Returns a variable that keeps the present value, which unlike a read may be the first null.</summary>
    public ChoicePlace Copy()
    {
        var copy = new ChoicePlace(Core, Type, Name, Declared, IsField);
        CopyTo(copy, Declared);
        copy.isCopy = true;
        return copy;
    }

    public void CopyTo(ChoicePlace target, Location location) => Core.Code.If(
        Core.Code.Compute(Op.Equal, tag, Int(NullTag)),
        () => target.WriteNull(mayBeNull, location),
        () => target.Write(made.Count > 0 || mayBePlain ? Read() : new NoTerm(), Type, location));

    private void WriteNull(bool isAssigned, Location location)
    {
        if (isAssigned)
        {
            WriteOption(new DefaultTerm(), Type, location);
        }
        else
        {
            Clear();
        }
    }

    private Operand IsNull(Term option) => Core.Coercions.IsNull(option, Type, Declared);

    private void WriteOption(Term value, ITypeSymbol? type, Location location)
    {
        if (isCopy)
        {
            throw CompositePlace.OutOfReach(location);
        }

        (int, bool, bool) known = (made.Count, mayBeNull, mayBePlain);
        if (value is NoTerm)
        {
            Core.Code.Copy(tag, new Literal(Constant.Undefined(DataType.Int)));
            Core.Variables.Write(plain ?? new DiscardPlace(), value, type, location);
        }
        else if (DefaultTerm.Is(value))
        {
            mayBeNull = true;
            Clear();
        }
        else if (IsKeptAsItself(value))
        {
            made.AddRange(made.Contains(value) ? [] : [value]);
            Core.Code.Copy(tag, Int(FirstMadeTag + made.IndexOf(value)));
        }
        else
        {
            mayBePlain = true;
            Core.Code.Copy(tag, Int(PlainTag));
            Core.Variables.Write(plain ?? Core.Variables.NewPlainPlace(Type, Name, location), value, type, location);
        }

        if (made.Count > 0 && known != (made.Count, mayBeNull, mayBePlain) && Core.Code.Loop != loop)
        {
            throw Unsupported(
                location,
                $"a loop that makes {(Name is null ? "a variable" : $"'{Name}'")} refer to another '{Type.Describe()}'",
                "Change the one that it refers to, or carry an array, a struct or a record that is never changed");
        }
    }

    private bool IsKeptAsItself(Term value) => value switch
    {
        MadeTerm => true,
        ViewTerm => Type.AsSequence() is null && Type.EnumeratedType() is not null,
        ObjectTerm => IsField || plain is null || Core.Findings.TracesObjects,
        _ => false,
    };
}
