namespace PayoffDsl.Generator.Ir;

/// <summary>Copies a routine. A subclass leaves parts out, or adds to what is copied.</summary>
internal class Cloner
{
    private readonly Dictionary<Value, Value> copies = [];

    public static Block Clone(Block routine) => new Cloner().Run(routine);

    protected Block Run(Block routine)
    {
        var copy = new Block();
        CopyNodes(routine, copy);
        return copy;
    }

    protected Value Map(Value value) => value is Constant ? value : copies[value];

    protected void Bind(Value original, Value copy) => copies[original] = copy;

    /// <summary>Whether a branch's result or a loop's carried value is copied.</summary>
    protected virtual bool Keeps(Value value) => true;

    /// <summary>Called once a value has a copy, which is in scope at the end of the target.</summary>
    protected virtual void OnCopied(Value original, Block target)
    {
    }

    protected void CopyNodes(Block source, Block target)
    {
        foreach (Node node in source.Nodes)
        {
            CopyNode(node, target);
        }
    }

    protected virtual void CopyNode(Node node, Block target)
    {
        switch (node)
        {
            case Instruction instruction:
                Instruction copy = target.Add(instruction.Copy(Map));
                if (instruction.Result is not null)
                {
                    Bind(instruction.Result, copy.Result!);
                }

                break;
            case Branch branch:
                CopyBranch(branch, target);
                break;
            case Loop loop:
                CopyLoop(loop, target);
                break;
        }

        Announce(node.Outputs, target);
    }

    protected void Announce(IEnumerable<Value> values, Block target)
    {
        foreach (Value value in values.Where(Keeps))
        {
            OnCopied(value, target);
        }
    }

    private void CopyBranch(Branch branch, Block target)
    {
        Branch copy = target.Add(new Branch(Map(branch.Condition)));
        CopyNodes(branch.Then, copy.Then);
        CopyNodes(branch.Else, copy.Else);
        for (int i = 0; i < branch.Results.Count; i++)
        {
            if (Keeps(branch.Results[i]))
            {
                Value result = copy.AddResult(Map(branch.Then.Yields[i]), Map(branch.Else.Yields[i]));
                Bind(branch.Results[i], branch.Results[i].CopyTraitsTo(result));
            }
        }
    }

    private void CopyLoop(Loop loop, Block target)
    {
        Value? end = loop.End is null ? null : Map(loop.End);
        Loop copy = target.Add(new Loop(Map(loop.Start), loop.Test, end, loop.Step));
        Bind(loop.Index, loop.Index.CopyTraitsTo(copy.Index));
        Bind(loop.Stop, loop.Stop.CopyTraitsTo(copy.Stop));
        foreach (Carried carried in loop.Carried.Where(carried => Keeps(carried.Current)))
        {
            Carried twin = copy.Carry(Map(carried.Initial));
            Bind(carried.Current, carried.Current.CopyTraitsTo(twin.Current));
            Bind(carried.Final, carried.Final.CopyTraitsTo(twin.Final));
        }

        copy.Running = loop.Running is not null && Keeps(loop.Running) ? Map(loop.Running) : null;
        Announce(loop.Variables, copy.Body);
        CopyNodes(loop.Body, copy.Body);
        copy.Body.Yields.AddRange(loop.Body.Yields.Where((_, i) => Keeps(loop.Carried[i].Current)).Select(Map));
    }
}
