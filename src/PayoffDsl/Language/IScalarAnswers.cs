namespace PayoffDsl.Language;

/// <summary>Answers the questions that a contract's own method asks of one scenario.</summary>
internal interface IScalarAnswers
{
    bool Stops(in Scenario s, ExerciseParty party, int date, double proceeds, scoped ReadOnlySpan<double> state);

    /// <summary>Returns those for one leg of a portfolio, or null if it asks none.</summary>
    IScalarAnswers? OfLeg(int leg);
}
