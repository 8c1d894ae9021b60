using System.Globalization;

namespace PayoffDsl.Studies;

/// <summary>What follows a study's name: at most one number, and the names of some payoffs, in any order.</summary>
/// <param name="Number">How large a run to make, or null for the usual one. Most studies take it as the seeds.</param>
/// <param name="Names">The payoffs that were named, or all of the study's if none was.</param>
internal sealed record StudyArguments(int? Number, string[] Names)
{
    public IReadOnlyList<KnownPayoff> Payoffs => [.. KnownPayoff.All.Where(known => Names.Contains(known.Name))];

    /// <summary>Returns null if a word is neither the one positive number nor the name of one of the payoffs.</summary>
    public static StudyArguments? Parse(string[] words, string[] names)
    {
        string[] chosen = names.Any(words.Contains) ? [.. names.Intersect(words)] : names;
        return words.Except(names).ToArray() switch
        {
            [] => new(null, chosen),
            [var word] when int.TryParse(word, CultureInfo.InvariantCulture, out int number) && number > 0 =>
                new(number, chosen),
            _ => null,
        };
    }
}
