namespace PayoffDsl.Exercise.Surveys;

/// <summary>One contract that asks questions, under its model, a step at a time. It belongs to one thread.</summary>
internal interface IRehearsal
{
    int Dimension { get; }

    /// <summary>The contract's own.</summary>
    ScenarioBuffers Scenario { get; }

    /// <summary>Whether the model is known to set all its state, and to give each normal to one date.</summary>
    bool IsShipped { get; }

    /// <summary>Returns how many normals the model would take if a date were the last.</summary>
    int NormalsThrough(int date);

    /// <summary>Writes one group's scenario.</summary>
    void Simulate(ReadOnlySpan<Lanes> z);

    /// <summary>Pays the contract on the scenario as it stands.</summary>
    Lanes Pay();

    /// <summary>As <see cref="Pay"/>, and leaves the value's derivatives in the scenario.</summary>
    Lanes Differentiate();

    /// <summary>Leaves the derivatives of the sum of all its questions' proceeds in the scenario.</summary>
    void DifferentiateProceeds();

    /// <summary>Takes the adjoints of the spots and the states back to the draws.</summary>
    void PullBack(ReadOnlySpan<Lanes> z, Span<Lanes> zBar);
}
