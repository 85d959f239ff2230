using System.Text;
using static Lsms.Store.Bdd.BddField;

namespace Lsms.Store.Bdd;

/// <summary>Says what is wrong with a field, and where it can be told, how that came about.</summary>
internal static class RowErrors
{
    public static RowException Empty(int index, BddField field) => At(index, field, "it is empty.");

    public static RowException OutOfRange(int index, BddField field, ReadOnlySpan<byte> text) =>
        At(index, field, $"{Quote(text)} is outside the range in the file's name.");

    public static RowException Invalid(int index, BddField field, ReadOnlySpan<byte> text, RecordKind kind)
    {
        bool isSpid = field.Role is Use.Spid or Use.SpidText || (field.Role == Use.Number && kind == RecordKind.Provider);
        string expected = isSpid
            ? "four letters or digits"
            : field.Role switch
            {
                Use.Id => "a signed 32-bit number",
                Use.Number => $"{RecordKey.DigitsOf(kind)} digits of which the first and fourth are 2 to 9",
                Use.Lrn => "10 digits of which the first and fourth are 2 to 9, or ten zeros",
                Use.Dpc => "three 3-digit parts, each at most 255",
                Use.Ssn => "a number from 0 to 255",
                Use.LnpType => "0, 1 or 2",
                Use.Reason => "a download reason from 0 to 4",
                Use.Type => $"a number from 0 to {RecordValue.MaxTypeCode}",
                Use.Text => $"text of at most {RecordValue.MaxTextLength} characters without control characters",
                _ => "a time from 1970 to 2105, as yyyyMMddHHmmss",
            };
        bool lostZeros =
            FieldText.TryDigits(text, out long value)
            && (
                (isSpid && text.Length < 4) || (field.Role == Use.Dpc && text.Length < 9) || (field.Role == Use.Lrn && value == 0)
            );
        return At(
            index,
            field,
            FieldText.IsScientific(text)
                ? $"{Quote(text)} is in scientific notation: a spreadsheet dropped its digits. Use the original file."
                : $"{Quote(text)} is not {expected}."
                    + (lostZeros ? " A spreadsheet may have dropped its leading zeros; use the original file." : "")
        );
    }

    public static string Quote(ReadOnlySpan<byte> bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        return $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "..." : "")}'";
    }

    private static RowException At(int index, BddField field, string problem) =>
        new($", field {index + 1} ({field.Name}): {problem}");
}
