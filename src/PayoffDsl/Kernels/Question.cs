namespace PayoffDsl.Kernels;

/// <summary>Whether a party stops a contract, as one part of a group of paths asks it.</summary>
/// <param name="Site">Its place and text in the user's source.</param>
/// <param name="Party">Who is asked.</param>
/// <param name="Date">The date.</param>
/// <param name="Part">The part of the group.</param>
/// <param name="Proceeds">What stopping brings.</param>
/// <param name="Active">The lanes that ask.</param>
internal readonly record struct Question(
    string Site, ExerciseParty Party, int Date, int Part, Narrow Proceeds, Narrow Active)
{
    /// <summary>Its number among all that a contract could ask.</summary>
    public int Slot => SlotOf(Date, Party);

    public static int SlotOf(int date, ExerciseParty party) => (2 * date) + (int)party;

    public static int DateOf(int slot) => slot / 2;

    public static ExerciseParty PartyOf(int slot) => (ExerciseParty)(slot % 2);
}

/// <summary>Answers a kernel's questions.</summary>
internal interface IAnswers
{
    /// <summary>Returns the lanes that stop, which must be among those that ask.</summary>
    /// <param name="question">The question.</param>
    /// <param name="passed">The state that the contract passed with it, for the whole group.</param>
    Narrow Stops(in Question question, Span<Lanes> passed);
}
