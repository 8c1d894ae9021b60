namespace PayoffDsl.Cli;

/// <summary>A member of an enum, or a trade's side, by its name or by what a desk calls it.</summary>
internal static class WrittenChoice
{
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["call"] = ["calls", "ce", "calloption"],
        ["put"] = ["puts", "pe", "putoption"],
        ["arithmetic"] = ["arith"],
        ["geometric"] = ["geo", "geom"],
        ["best"] = ["bestof", "max"],
        ["worst"] = ["worstof", "min"],
    };

    private static readonly string[] Buys =
        ["buy", "b", "long", "l", "bought", "bot", "purchase", "bto", "btc", "buytoopen", "buytoclose", "kauf"];

    private static readonly string[] Sells =
    [
        "sell", "s", "short", "sold", "sld", "sale", "write", "written", "sto", "stc", "selltoopen", "selltoclose",
        "sellshort", "verkauf",
    ];

    public static bool IsCallOrPut(Type type) =>
        type.IsEnum && Enum.GetNames(type).Select(Names.Key).Order().SequenceEqual(["call", "put"]);

    /// <summary>Returns the member's name, or null.</summary>
    /// <param name="type">The enum.</param>
    /// <param name="text">A name, an alias, or initials such as P and UO.</param>
    /// <param name="hasSigns">Whether 1 is known to be the opposite of -1, and not of 0 or 2.</param>
    public static string? Find(Type type, string text, bool hasSigns = false)
    {
        string[] names = Enum.GetNames(type);
        if (Names.Matches(text, names, name => name) is [var match])
        {
            return match;
        }

        string key = !IsCallOrPut(type) || SignOf(text, hasSigns) is not { } sign ? Names.Letters(text)
            : sign > 0 ? "call"
            : "put";
        return names.Where(name => Spellings(name).Contains(key)).ToList() is [var only] ? only : null;
    }

    /// <summary>Returns 1 for a purchase, -1 for a sale, or null.</summary>
    public static int? Side(string text, bool hasSigns = false) => SignOf(text, hasSigns)
        ?? (Names.Letters(text) is var key && Buys.Contains(key) ? 1 : Sells.Contains(key) ? -1 : null);

    private static int? SignOf(string text, bool hasSigns) => Typography.Plain(text) switch
    {
        "-1" => -1,
        "+1" => 1,
        "1" when hasSigns => 1,
        _ => null,
    };

    private static string[] Spellings(string name)
    {
        string key = Names.Letters(name), terse = name.Replace("And", "", StringComparison.Ordinal);
        static string Initials(string words) => string.Concat(words.Where(char.IsUpper)).ToLowerInvariant();
        string[] all =
            [key, Names.Letters(terse), Initials(name), Initials(terse), .. Aliases.GetValueOrDefault(key, [])];
        return Array.FindAll(all, spelling => spelling.Length > 0);
    }
}
