using PayoffDsl.Generator.Analysis;

namespace PayoffDsl.Generator.Differentiation;

/// <summary>The routines of one kernel, ready to print.</summary>
/// <param name="Prepare">The hoisted work.</param>
/// <param name="Value">A path's value.</param>
/// <param name="Gradient">A path's value and its derivatives in the draws or the scenario.</param>
/// <param name="Greeks">A path's value and its derivatives in the parameters and the hoisted work.</param>
/// <param name="Collect">The derivatives of the hoisted work in the parameters.</param>
internal sealed record CompiledRoutines(Block Prepare, Block Value, Block Gradient, Block Greeks, Block Collect)
{
    /// <summary>A path's value, with its decisions logged. It is null if there are none.</summary>
    public Block? Watch { get; private init; }

    /// <summary>As <see cref="Watch"/>, and the derivatives of the decisions' margins.</summary>
    public Block? Margins { get; private init; }

    /// <summary>Whether <see cref="Gradient"/> writes every derivative, so that none need start from zero.</summary>
    public bool GradientClearsItself => Gradient.Nodes.Any(node => node is Instruction { Op: Op.ClearFrom });

    /// <param name="routine">The user's whole method.</param>
    /// <param name="parameters">The storages that Greeks are taken in.</param>
    public static CompiledRoutines Of(Block routine, IReadOnlyList<Storage> parameters)
    {
        CodeMotion.Run(routine);
        Simplifier.Tidy(routine);
        NameHints.Assign(routine);
        (Block prologue, Block kernel) = Hoisting.Split(routine);
        Simplifier.Tidy(prologue);
        Simplifier.Tidy(kernel);

        List<Storage> read = [.. kernel.AllStorages().Distinct()];
        IEnumerable<Storage> Read(StorageRole role) => read.Where(storage => storage.Role == role);
        var hoisted = new Activity(prologue, parameters);
        List<Storage> scenario = [.. Read(StorageRole.ScenarioInput)];
        List<Storage> path = [.. scenario, .. Read(StorageRole.Draws)];
        Block gradient = Differentiate(kernel, SweepKind.Gradient, path);
        Block greeks = Differentiate(kernel, SweepKind.Greeks, [.. scenario, .. read.Where(hoisted.IsActive)]);
        Block collect = Differentiate(prologue, SweepKind.Prologue, parameters);
        Block? watch = Decisions.Logged(kernel, path);
        Block? margins =
            watch is null ? null : Differentiate(watch, SweepKind.Margins, [.. path, .. read.Where(hoisted.IsActive)]);

        prologue.RemoveAtEveryDepth(node => node is Instruction { Op: Op.Date });

        // The prologue may prove that a value is never needed where the kernel cannot. Its field is still assigned.
        HashSet<Storage> written = [.. Finish(prologue).AllStorages()];
        foreach (Storage field in Read(StorageRole.Hoisted).Except(written).Where(storage => storage.IsScalar))
        {
            prologue.Write(Op.Store, field, Constant.Undefined(field.Type));
        }

        return new(prologue, Finish(kernel), gradient, greeks, collect)
        {
            Watch = watch is null ? null : Finish(watch),
            Margins = margins,
        };
    }

    private static Block Differentiate(Block forward, SweepKind kind, IEnumerable<Storage> inputs)
    {
        Block routine = Cloner.Clone(forward);
        if (kind == SweepKind.Prologue)
        {
            // The checks have passed once already.
            routine.RemoveAtEveryDepth(node => node is Instruction { Op: Op.Check or Op.Require });
        }

        ReverseSweep.Append(routine, kind, inputs);
        return Finish(routine, keepHoisted: false);
    }

    private static Block Finish(Block routine, bool keepHoisted = true)
    {
        Simplifier.Tidy(routine, keepHoisted);
        BranchFlattening.Run(routine);
        GradientStores.Simplify(routine);
        NameHints.Assign(routine);
        ValueSaving.Run(routine);
        Simplifier.Tidy(routine, keepHoisted);
        NameHints.Assign(routine);
        return routine;
    }
}
