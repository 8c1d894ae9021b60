namespace PayoffDsl.Generator.Emit;

/// <summary>A parameter of the user's type, and the kernel's field that takes a copy of it.</summary>
internal sealed record ParameterCopy(BoundStorage Parameter, string Field);

/// <summary>Writes the statements that copy the parameters into a kernel, and tell it the routes to them.</summary>
internal sealed class ParameterCopier(string kernel, CodeWriter writer)
{
    public void Emit(
        IReadOnlyList<ParameterCopy> copies, IReadOnlyList<BoundRoute> routes, IReadOnlyList<BoundLeg> legs)
    {
        writer.Lines(copies.Select(Start));
        writer.Lines(routes.Count == 0 ? [] : [$"{kernel}.{KernelFields.Routes}.Clear();"]);
        writer.Lines(legs.Select(leg => $"{kernel}.{leg.Field}.Clear();"));
        IEnumerable<(EquatableArray<string> Loops, Action Write)> steps =
        [
            .. copies.Where(copy => copy.Parameter.Loops.Count > 0)
                .Select(copy => (copy.Parameter.Loops, new Action(() => writer.Line(Append(copy))))),
            .. routes.Select(route => (route.Loops, new Action(() => Write(route)))),
            .. legs.Select(leg => (leg.Loops, new Action(() => Write(leg)))),
        ];

        // A list is told before its items.
        foreach (var list in steps.GroupBy(step => step.Loops, step => step.Write).OrderBy(list => list.Key.Count))
        {
            Inside(list.Key, () => list.ToList().ForEach(write => write()));
        }
    }

    private void Inside(IReadOnlyList<string> headers, Action body)
    {
        if (headers.Count == 0)
        {
            body();
        }
        else
        {
            writer.Block(headers[0], () => Inside([.. headers.Skip(1)], body));
        }
    }

    private void Write(BoundRoute route) => Inside(
        route.Condition is null ? [] : [$"if ({route.Condition})"],
        () => writer.Line($"{kernel}.{KernelFields.Routes}.{route.Call};"));

    private void Write(BoundLeg leg) => writer.Line($"{kernel}.{leg.Field}.Add({leg.Arguments});");

    private string Start(ParameterCopy copy)
    {
        (BoundStorage parameter, string field) = (copy.Parameter, $"{kernel}.{copy.Field}");
        return parameter.Copy switch
        {
            CopyKind.Value => $"{field} = {parameter.Source};",
            CopyKind.Span => $"{field}.Copy<{parameter.Type.Name}>({parameter.Source});",
            CopyKind.Jagged or CopyKind.RowStarts => $"{field}.Copy{parameter.Copy}({parameter.Source});",
            CopyKind.Column => $"{field}.Resize<{parameter.Type.Name}>(0);",
            CopyKind.RunningTotal => $"{field}.Zeroed<int>(1);",
            _ => $"{field}.Copy{parameter.Copy}<{parameter.Type.Name}>({parameter.Source});",
        };
    }

    private string Append(ParameterCopy copy)
    {
        string field = $"{kernel}.{copy.Field}";
        string total = copy.Parameter.Copy == CopyKind.RunningTotal ? $"{field}.Items<int>()[^1] + " : "";
        return $"{field}.Push<{copy.Parameter.Type.Name}>({total}{copy.Parameter.Source});";
    }
}
