namespace PayoffDsl.Generator.Bound;

// Lanes cannot jump. A lane that takes an exit raises the target's flag and records the variables that the target
// changes. It sits out every statement up to the target's end, and there takes the recorded values back.
internal sealed partial class IrBuilder
{
    private readonly Dictionary<int, Target> targets = [];
    private readonly HashSet<Variable> openRecords = [];
    private int recordCount;

    private static bool IsExitRecord(Variable variable) => variable.Id < 0;

    private Variable OpenRecord(string name, Value initial)
    {
        var record = new Variable(-++recordCount, name, initial.Type);
        openRecords.Add(record);
        values[record] = initial;
        return record;
    }

    private Target Open(int label, string flagName, BoundStatement statement) => targets[label] = new Target(
        OpenRecord(flagName, Constant.False),
        [.. facts.Changes(statement).Select(variable =>
            (variable, OpenRecord((variable.Name ?? "term") + "AtExit", Constant.Undefined(variable.Type))))]);

    private void Close(Target target, bool allExited)
    {
        foreach ((Variable variable, Variable record) in target.Records)
        {
            Value recorded = values[record];
            Value Merged() => block.Compute(Op.Select, values[target.Flag], recorded, values[variable]);
            Assign(variable, allExited ? recorded : Merged());
        }

        openRecords.ExceptWith(target.Variables);
    }

    private bool Exit(Target target)
    {
        foreach ((Variable variable, Variable record) in target.Records)
        {
            values[record] = values[variable];
        }

        values[target.Flag] = Constant.True;
        return true;
    }

    private Value NoneExited(IEnumerable<int> labels) => block.Compute(Op.Not, labels
        .Select(label => values[targets[label].Flag])
        .Aggregate((Value)Constant.False, (any, flag) => block.Compute(Op.Or, any, flag)));

    /// <summary>Builds something for only the lanes that have taken none of these exits.</summary>
    private bool Guard(Value stillHere, IEnumerable<int> labels, Func<bool> build, Func<Variable, bool> matters)
    {
        bool BuildWithFlagsDown()
        {
            // These lanes have recorded nothing yet, so an exit need not keep what their records held.
            foreach (Target target in labels.Select(label => targets[label]))
            {
                values[target.Flag] = Constant.False;
                target.Records.ForEach(pair => values[pair.Record] = Constant.Undefined(pair.Record.Type));
            }

            return build();
        }

        return Fork(stillHere, BuildWithFlagsDown, () => true, matters);
    }

    private bool BuildSequence(IReadOnlyList<BoundStatement> statements)
    {
        var exits = new List<int>();
        for (int start = 0, end; start < statements.Count; start = end + 1)
        {
            end = start;
            while (end < statements.Count - 1 && facts.Exits(statements[end]).Length == 0)
            {
                end++;
            }

            (int first, int last) = (start, end);
            bool BuildStretch() => Enumerable.Range(first, last - first + 1).Any(i => Build(statements[i]));
            bool Escapes(Variable variable) => facts.Escapes(variable.Id, statements[first], statements[last]);
            if (Guard(NoneExited(exits), exits, BuildStretch, Escapes))
            {
                return true;
            }

            exits = [.. exits.Union(facts.Exits(statements[end]))];
        }

        return false;
    }

    private bool BuildRegion(BoundRegion region)
    {
        Target target = Open(region.Label, region.Name, region);
        bool allExited = BuildSequence(region.Body);
        Close(target, allExited);
        return allExited && !region.Body.Any(statement => facts.Exits(statement).Contains(region.Label));
    }

    private bool BuildLoop(BoundLoop bound)
    {
        BoundCounter? counter = uncounted.Contains(bound.Label) ? null : bound.Counter;
        bool testsCounter = counter != bound.Counter;
        Target target = Open(bound.Label, "broke", bound);
        List<int> exits = [.. bound.Body.SelectMany(facts.Exits).Union(testsCounter ? [bound.Label] : [])];
        Variable running = OpenRecord("running", Constant.True);

        Loop loop = counter is null
            ? new Loop(Constant.Of(0), Op.Less, null, 1)
            : new Loop(values[counter.Variable], counter.Test, Read(counter.End), counter.Step);
        countedLoops[block.Add(loop)] = bound.Label;
        loop.Index.Name = loop.Stop.Name = counter?.Variable.Name ?? "step";
        List<Variable> carried =
        [
            running,
            .. target.Records.Select(pair => pair.Variable).Where(variable => variable != counter?.Variable),
            .. exits.SelectMany(label => targets[label].Variables),
        ];
        carried.ForEach(variable => loop.Carry(values[variable], variable.Name));
        loop.Running = loop.Carried[0].Current;

        void SetVariables(Func<Carried, Value> value, Value index)
        {
            for (int i = 0; i < carried.Count; i++)
            {
                values[carried[i]] = value(loop.Carried[i]);
            }

            if (counter is not null)
            {
                values[counter.Variable] = index;
            }
        }

        bool BuildStep()
        {
            bool allExited = testsCounter ? BuildTestedStep(bound, target) : BuildSequence(bound.Body);
            values[running] = allExited ? Constant.False : NoneExited(exits);
            return allExited;
        }

        Inside(loop.Body, () =>
        {
            SetVariables(value => value.Current, loop.Index);
            Guard(exits.Count == 0 ? Constant.True : loop.Running, exits, BuildStep, carried.Contains);
            loop.Body.Yields.AddRange(carried.Select(variable => values[variable]));
        });
        SetVariables(value => value.Final, loop.Stop);
        if (exits is [int only])
        {
            values[targets[only].Flag] = block.Compute(Op.Not, values[running]);
        }

        openRecords.Remove(running);
        Close(target, allExited: counter is null);
        return counter is null && !exits.Contains(bound.Label);
    }

    /// <summary>Builds one step of a loop whose counter differs between lanes.</summary>
    private bool BuildTestedStep(BoundLoop bound, Target target)
    {
        (Variable counter, Op test, Operand end, int step) = bound.Counter!;
        return Fork(
            block.Compute(test, values[counter], Read(end)),
            () =>
            {
                bool allExited = BuildSequence(bound.Body);
                Assign(counter, block.Compute(Op.Add, values[counter], Constant.Of(step)));
                return allExited;
            },
            () => Exit(target),
            variable => facts.Escapes(variable.Id, bound, bound));
    }

    private sealed record Target(Variable Flag, List<(Variable Variable, Variable Record)> Records)
    {
        public IEnumerable<Variable> Variables => [Flag, .. Records.Select(pair => pair.Record)];
    }
}
