namespace PayoffDsl.Scenarios;

/// <summary>One contract that another calls, and its row in what the holder's kernel reads.</summary>
/// <param name="Name">Its name, such as <c>Legs[1]</c>.</param>
/// <param name="Kernel">Its compiled code.</param>
/// <param name="Member">The member that holds it.</param>
/// <param name="Row">Its row there.</param>
internal sealed record HeldLeg(string Name, LegKernel Kernel, HeldLegs Member, int Row)
{
    public ref Lanes Value => ref Member.Values.Items<Lanes>()[Row];

    private Range DateRows => Member.DateStarts.Items<int>()[Row]..Member.DateStarts.Items<int>()[Row + 1];

    /// <summary>Returns the adjoint that the holder left for its value, and clears that.</summary>
    public Lanes TakeAdjoint()
    {
        ref Lanes stored = ref Member.ValuesBar.Items<Lanes>()[Row];
        (Lanes adjoint, stored) = (stored, Lanes.Zero);
        return adjoint;
    }

    /// <summary>Hands it what the holder found in its dates, and collects its Greeks.</summary>
    public void Collect(Span<Lanes> sums)
    {
        Span<Lanes> found = Member.DatesBar.Items<Lanes>()[DateRows];
        CollectFrom(found, sums);
        found.Clear();
    }

    /// <summary>Collects its Greeks, given the adjoints of its dates.</summary>
    public void CollectFrom(ReadOnlySpan<Lanes> datesBar, Span<Lanes> sums)
    {
        Span<Lanes> own = Kernel.Kernel.Scenario.DatesBar.Items<Lanes>();
        datesBar.CopyTo(own);
        Kernel.Kernel.CollectGreeks(sums);
        own.Clear();
    }

    /// <summary>Moves its parameters, once the holder's dates have moved.</summary>
    public void Move(Span<double> steps)
    {
        Kernel.CopyDates();
        Kernel.Kernel.Scenario.Dates.Items<double>().CopyTo(Member.Dates.Items<double>()[DateRows]);
        Kernel.Kernel.MoveParameters(steps);
    }
}
