using System.IO.Enumeration;
using System.Text;
using System.Text.RegularExpressions;
using BatchValuation.Files.Parsing;

namespace BatchValuation.Files.Reading;

/// <summary>Applies an import profile to a file.</summary>
internal static class Profiles
{
    private const string DateMark = "{date}";

    public static bool Matches(this ImportProfile profile, string file) =>
        FileSystemName.MatchesSimpleExpression(profile.Files.Replace(DateMark, "*"), Path.GetFileName(file));

    /// <summary>A flag overrides the profile's value.</summary>
    /// <exception cref="UnreadableException">The file's name should hold a date, and does not.</exception>
    public static ImportOptions ApplyTo(this ImportProfile profile, ImportOptions flags, string file) =>
        flags with
        {
            Date = flags.Date ?? DateIn(profile, file),
            Index = flags.Index ?? profile.Index,
            As = flags.As ?? profile.As,
            Unit = flags.Unit ?? profile.Unit,
            VolType = flags.VolType ?? profile.VolType,
            Shift = flags.Shift ?? profile.Shift,
            Offset = flags.Offset ?? profile.Offset,
            Tenor = flags.Tenor ?? profile.Tenor,
            Smile = flags.Smile ?? profile.Smile,
            Strikes = flags.Strikes ?? profile.Strikes,
            Instrument = flags.Instrument ?? profile.Instrument,
            DateOrder = flags.DateOrder ?? profile.DateOrder,
            DecimalMark = flags.DecimalMark ?? profile.DecimalMark,
            Encoding = flags.Encoding ?? EncodingOf(profile),
            Sheets = flags.Sheets.Count > 0 ? flags.Sheets : profile.Sheets,
            IgnoredColumns = [.. flags.IgnoredColumns, .. profile.Ignored],
            Columns = [.. flags.Columns, .. profile.Columns],
        };

    private static Encoding? EncodingOf(ImportProfile profile) =>
        profile.Encoding is not { } name
            ? null
            : TextTable.FindEncoding(name)
                ?? throw new UnreadableException(
                    $"the Encoding of the profile {profile.Name} is not a code page such as windows-1251"
                );

    private static DateOnly? DateIn(ImportProfile profile, string file)
    {
        if (!profile.Files.Contains(DateMark) || !profile.Matches(file))
            return null;
        var pattern = Regex
            .Escape(profile.Files)
            .Replace(@"\*", ".*")
            .Replace(@"\?", ".")
            .Replace(Regex.Escape(DateMark), @"(\d{4}[-.]?\d\d[-.]?\d\d)");
        return Dates.Parse(
            Regex.Match(Path.GetFileName(file), $"^{pattern}$", RegexOptions.IgnoreCase).Groups[1].Value,
            default
        )
            ?? throw new UnreadableException(
                $"its name has no date such as 20240315 where the profile {profile.Name} expects one"
            );
    }
}
