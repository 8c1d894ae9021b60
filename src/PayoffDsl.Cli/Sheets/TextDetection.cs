using System.Text;

namespace PayoffDsl.Cli;

/// <summary>Works out a file's encoding. Bytes that are not UTF-8 are read as Windows-1252, and remembered.</summary>
/// <param name="stated">The name or number of the encoding that the user gave, or null.</param>
internal sealed class TextDetection(string? stated) : DecoderFallback
{
    private const int WesternCodePage = 1252;

    /// <summary>The characters that had to be guessed so far.</summary>
    public HashSet<char> Guessed { get; } = [];

    public override int MaxCharCount => 4;

    /// <summary>Returns the encoding for a file that starts so. A reader lets a byte-order mark overrule it.</summary>
    public Encoding EncodingOf(ReadOnlySpan<byte> start)
    {
        if (stated is not null)
        {
            return Named(stated);
        }

        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        int[] zeros = new int[2];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return zeros[1] > start.Length / 4 && zeros[0] < zeros[1] / 4 ? Encoding.Unicode
            : zeros[0] > start.Length / 4 && zeros[1] < zeros[0] / 4 ? Encoding.BigEndianUnicode
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, this);
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Guess(this);

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string key = Names.Key(name);
            return key is "utf8" or "utf8sig" ? Encoding.UTF8
                : int.TryParse(key.StartsWith("cp", StringComparison.Ordinal) ? key[2..] : key, out int page)
                    ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding {Failure.Quote(name)} is unknown. " +
                "Give a name or a code page, such as utf-8, windows-1251 or 932.");
        }
    }

    private sealed class Guess(TextDetection owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int position;

        public override int Remaining => text.Length - position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, position) =
                (CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytesUnknown), 0);
            owner.Guessed.UnionWith(text);
            return true;
        }

        public override char GetNextChar() => position < text.Length ? text[position++] : '\0';

        public override bool MovePrevious() => position > 0 && --position >= 0;
    }
}
