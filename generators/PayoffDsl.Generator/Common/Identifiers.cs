using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Common;

/// <summary>Makes C# identifiers out of the user's names.</summary>
internal static class Identifiers
{
    /// <summary>
    /// Returns a name in camel case, without what cannot be in an identifier or its leading underscores.
    /// </summary>
    public static string Camel(string name)
    {
        bool isWord = name.Length > 0 && char.IsLetter(name[0]) && SyntaxFacts.IsValidIdentifier(name);
        string word = isWord ? name : Word(name);
        return word.Length == 0 ? "item" : char.ToLowerInvariant(word[0]) + word[1..];
    }

    public static string Pascal(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    private static string Word(string name) =>
        new([.. name.Where(SyntaxFacts.IsIdentifierPartCharacter).SkipWhile(letter => !char.IsLetter(letter))]);
}
