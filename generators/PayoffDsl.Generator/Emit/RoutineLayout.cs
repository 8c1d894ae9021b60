using PayoffDsl.Generator.Analysis;

namespace PayoffDsl.Generator.Emit;

/// <summary>A routine as it is printed, and which of its values need locals. It is the same at every width.</summary>
internal sealed class RoutineLayout
{
    /// <param name="lanes">Whether it is for SIMD code.</param>
    public RoutineLayout(Block source, bool lanes)
    {
        Routine = source;
        if (source.AllNodes().Any(node => node is Branch { GuardsLoop: true }))
        {
            Routine = Cloner.Clone(source);
            LoopGuards.Dissolve(Routine, lanes);
            DeadCode.Remove(Routine);
        }

        Inlining = new InlinedValues(Routine, lanes);
        Liveness = new Liveness(Routine, Inlining);
        Broadcasts = lanes ? EarlyBroadcasts.Find(Routine) : [];
    }

    public Block Routine { get; }

    public InlinedValues Inlining { get; }

    public Liveness Liveness { get; }

    public HashSet<Storage> Broadcasts { get; }
}
