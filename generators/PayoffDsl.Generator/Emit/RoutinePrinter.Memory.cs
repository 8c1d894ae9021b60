namespace PayoffDsl.Generator.Emit;

internal sealed partial class RoutinePrinter
{
    private readonly Dictionary<Storage, string> storageNames = [];
    private readonly HashSet<string?> namedValues = [];
    private readonly HashSet<Storage> prechecked = [], declaredEarly = [];

    private string ElementType(Storage storage) => Expression.TypeName(storage.Type, lanes && storage.Varies);

    /// <summary>Whether it holds groups of eight lanes, of which this code sees one part.</summary>
    private bool IsInParts(Storage storage) => narrow && storage.Varies;

    private string StoredType(Storage storage) => IsInParts(storage) ? "Group" : ElementType(storage);

    /// <summary>Gives each storage a local at the top of the method, so that no loop goes through a field.</summary>
    private void DeclareStorages()
    {
        fields.StartMethod();
        IEnumerable<Value> values = routine.AllNodes().SelectMany(node => node.Outputs);
        namedValues.UnionWith(values.Where(value => !inlining.IsInlined(value)).Select(value => value.Name));
        foreach (IGrouping<Storage, Instruction> uses in routine.AllInstructions()
            .Where(instruction => instruction.Storage is not null)
            .GroupBy(instruction => instruction.Storage!)
            .OrderBy(uses => !uses.Key.IsScalar))
        {
            if (uses.Key.IsScalar)
            {
                DeclareScalar(uses.Key, [.. uses]);
            }
            else if (uses.Key.Role is StorageRole.Draws or StorageRole.Gradient)
            {
                storageNames[uses.Key] = uses.Key.Role == StorageRole.Draws ? "z" : lanes ? "zBar" : "gradient";
            }
            else if (!uses.Any(use => use.Op == Op.Push))
            {
                DeclareArray(uses.Key, [.. uses]);
            }
        }
    }

    private void DeclareScalar(Storage storage, List<Instruction> uses)
    {
        if (storage.Role == StorageRole.Saved)
        {
            storageNames[storage] = names.Declare(storage.Name);
            writer.Line($"{ElementType(storage)} {storageNames[storage]} = default;");
        }
        else if (uses.All(InlinedValues.ReadsField))
        {
            // The user's own locals have first call on their names.
            bool isTaken = namedValues.Contains(storage.Name);
            string name = isTaken ? "given" + Identifiers.Pascal(storage.Name) : storage.Name;
            var local = new Local(names.Declare(name), storage.Type, broadcasts.Contains(storage));
            Define(local, new Expression(fields.Access(storage), storage.Type, false));
            uses.ForEach(use => locals.Share(use.Result!, local));
        }
        else
        {
            string field = fields.Access(storage);
            storageNames[storage] = IsInParts(storage) ? $"LaneMath.Part(ref {field}, part)" : field;
        }
    }

    private void DeclareArray(Storage storage, List<Instruction> uses)
    {
        // A gather and a scatter check their indices against the span's length.
        if (lanes && storage.IsPrechecked && uses.All(use => use.Op switch
        {
            Op.Load or Op.Store or Op.AddTo => !use.Operands[0].Varies,
            _ => use.Op is Op.Reserve or Op.Extend or Op.Retract,
        }))
        {
            prechecked.Add(storage);
        }

        string name = storageNames[storage] = names.Declare(storage.Name);
        if (uses.FirstOrDefault(use => use.Op is Op.Allocate or Op.Reserve or Op.Extend) is not { } allocation)
        {
            string items = storage is { Role: StorageRole.Accumulator, Shared: null }
                ? fields.Sums(storage, StoredType(storage))
                : $"{fields.Access(storage)}.Items<{StoredType(storage)}>()";
            string type = ArrayType(storage, isWritten: uses.Any(use => use.Op.Writes()));
            writer.Line($"{type} {name} = {Wrap(storage, items)};");
        }
        else if (allocation.Parent != routine || allocation.Op == Op.Extend || allocation != uses[0])
        {
            // A variable that may refer to it can be used before it is allocated.
            declaredEarly.Add(storage);
            writer.Line($"{ArrayType(storage)} {name} = default;");
        }
    }

    private string ArrayType(Storage storage, bool isWritten = true)
    {
        string view = IsInParts(storage) ? "LanePart"
            : prechecked.Contains(storage) ? "Prechecked"
            : isWritten ? "Span"
            : "ReadOnlySpan";
        return $"{view}<{ElementType(storage)}>";
    }

    private string Wrap(Storage storage, string span) =>
        IsInParts(storage) ? $"new({span}, part)" : prechecked.Contains(storage) ? $"new({span})" : span;

    private void SliceGroup()
    {
        void Slice(StorageRole role, string wideView, string name, string whole)
        {
            if (storageNames.Keys.Any(storage => storage.Role == role))
            {
                string view = narrow ? "LanePart" : wideView;
                writer.Line($"{view}<Lanes> {name} = {whole}.Slice(group * Dimension, Dimension);");
            }
        }

        Slice(StorageRole.Draws, "ReadOnlySpan", "z", "draws");
        Slice(StorageRole.Gradient, "Span", "zBar", "gradients");
    }

    private Expression Read(Instruction read, Expression[] index)
    {
        Storage storage = read.Storage!;
        bool isGather = index is [{ IsVector: true }];
        string text = read.Op switch
        {
            Op.Pop => $"{fields.Access(storage)}.Pop<{ElementType(storage)}>()",
            Op.Length => storageNames[storage] + ".Length",
            Op.ReadAhead => $"KernelSupport.ReadAhead<{storage.Type.Name}>({storageNames[storage]}, {index[0]})",
            _ when isGather => $"LaneMemory.Gather({storageNames[storage]}, {index[0]}, {RunningLanes})",
            _ => Element(storage, index),
        };
        return new Expression(text, read.Result!.Type, lanes && read.Op != Op.Length && (storage.Varies || isGather));
    }

    private string Element(Storage storage, Expression[] operands) =>
        storage.IsScalar ? storageNames[storage] : $"{storageNames[storage]}[{operands[0]}]";

    private void Write(Instruction write, Expression[] operands)
    {
        Storage storage = write.Storage!;
        switch (write.Op)
        {
            case Op.Allocate or Op.Reserve or Op.Extend or Op.Retract:
                Resize(write, operands[0]);
                break;
            case Op.ClearFrom:
                writer.Line($"KernelSupport.ClearFrom({storageNames[storage]}, {operands[0]});");
                break;
            case Op.Clear:
                writer.Line($"{storageNames[storage]}.Slice(0, {operands[0]}).Clear();");
                break;
            case Op.Push:
                writer.Line($"{fields.Access(storage)}.Push({operands[0].As(lanes && storage.Varies)});");
                break;
            case Op.Store or Op.AddTo:
                WriteElement(write.Op, storage, operands, operands[^1].As(lanes && storage.Varies));
                break;
            default:
                throw new InvalidOperationException($"{write.Op} cannot be printed.");
        }
    }

    private void Resize(Instruction write, Expression count)
    {
        Storage storage = write.Storage!;
        string method = write.Op switch
        {
            Op.Allocate => "Zeroed",
            Op.Reserve => storage.Role == StorageRole.ScratchAdjoint ? "AtLeast" : "Resize",
            _ => write.Op.ToString(),
        };
        bool declares = write.Parent == routine && write.Op is Op.Allocate or Op.Reserve;
        string declaration = declares && !declaredEarly.Contains(storage) ? ArrayType(storage) + " " : "";
        string items = $"{fields.Access(storage)}.{method}<{StoredType(storage)}>({count})";
        writer.Line($"{declaration}{storageNames[storage]} = {Wrap(storage, items)};");
    }

    private void WriteElement(Op op, Storage storage, Expression[] operands, Expression value)
    {
        if (!storage.IsScalar && operands[0].IsVector)
        {
            string method = op == Op.AddTo ? "ScatterAdd" : "Scatter";
            writer.Line($"LaneMemory.{method}({storageNames[storage]}, {operands[0]}, {value}, {RunningLanes});");
            return;
        }

        // What is saved for a lane that is not running is never used, so it needs no mask.
        string element = Element(storage, operands);
        bool isMasked = mask is not null && value.IsVector && storage.Role != StorageRole.Saved;
        Expression Merged() =>
            OperatorSpelling.Select(new(mask!, DataType.Bool, true), value, new(element, storage.Type, true), narrow);
        writer.Line((op, isMasked) switch
        {
            (Op.AddTo, true) => $"{element} += {Masked(value)};",
            (Op.AddTo, false) => $"{element} += {value};",
            (_, true) => $"{element} = {Merged()};",
            _ => $"{element} = {value};",
        });
    }
}
