using System.Numerics;
using System.Text;
using Lsms.Store.Pages;
using static Lsms.Store.Bdd.BddField;

namespace Lsms.Store.Bdd;

/// <summary>Checks the records of a piece of a file against its layout, and turns them into rows. One thread uses it.</summary>
internal sealed class RowParser(BddShape shape, RoutingPool routings)
{
    private readonly LineSplitter _line = new(shape.Separator);
    private readonly int[] _fieldOfDetail = new int[RecordFields.All.Length];
    private readonly int _digits = RecordKey.DigitsOf(shape.Kind);

    public RowBuffer Rows { get; } = new();

    /// <summary>Parses text that ends with a line end. After a fault, <see cref="Rows"/> holds the records before it.</summary>
    public void Parse(byte[] text, int start, int end)
    {
        Rows.Reset();
        while (start < end)
        {
            start = _line.Split(text, start);
            if (_line.Count > 0)
            {
                Rows.Add(ParseLine(shape.FieldsFor(_line.Count)));
            }
        }
    }

    private BddRow ParseLine(BddField[] fields)
    {
        var row = default(BddRow);
        var (lrn, spid, reason, lnpType) = (0L, default(Spid), 0L, 0L);
        var (details, missing) = (0u, -1);
        Span<DpcSsn> pairs = [default, default, default, default, default];
        for (int i = 0; i < fields.Length; i++)
        {
            ref readonly var field = ref fields[i];
            var text = _line[i];
            if (text.IsEmpty)
            {
                missing =
                    field.Role is Use.Id or Use.Number or Use.Reason ? throw RowErrors.Empty(i, field)
                    : missing < 0 && IsRequired(field) ? i
                    : missing;
                continue;
            }

            long value;
            bool valid;
            switch (field.Role)
            {
                case Use.Dpc:
                    valid = FieldText.TryDigits(text, 9, out value) & PointCode.TryCreate((uint)value, out var code);
                    pairs[((int)field.Attribute - 1) / 2] = new(code, null);
                    break;
                case Use.Ssn:
                    valid = FieldText.TryDigits(text, out value) && value <= byte.MaxValue;
                    ref var pair = ref pairs[((int)field.Attribute - 1) / 2];
                    pair = pair with { Bits = pair.Bits | new DpcSsn(null, (byte)value).Bits };
                    break;
                case Use.Id:
                    valid = FieldText.TryId(text, out row.Id);
                    break;
                case Use.Number:
                    valid = TryNumber(text, ref row);
                    if (valid && (row.Number < shape.Range.First || row.Number > shape.Range.Last))
                    {
                        throw RowErrors.OutOfRange(i, field, text);
                    }

                    break;
                case Use.Lrn:
                    valid = FieldText.TryDigits(text, 10, out lrn) && (lrn == 0 || Digits.IsNanp(lrn, 10));
                    break;
                case Use.Spid:
                    valid = FieldText.TrySpid(text, out spid);
                    break;
                case Use.Born:
                    valid = FieldText.TryTime(text, out row.BornSeconds);
                    break;
                case Use.LnpType:
                    valid = FieldText.TryDigits(text, out lnpType) && lnpType <= (int)LnpType.Pool;
                    break;
                case Use.Reason:
                    valid = FieldText.TryDigits(text, out reason) && reason <= (int)DownloadReason.DeletePto;
                    break;
                case Use.Type:
                    valid = FieldText.TryDigits(text, out value) && value <= RecordValue.MaxTypeCode;
                    row.Type = (byte)(value + 1);
                    break;
                case Use.ActivityTime:
                    valid = FieldText.TryPreciseTime(text, out row.ActivityMs);
                    break;
                default:
                    valid = IsDetail(field, text);
                    details |= 1u << (int)field.Attribute;
                    _fieldOfDetail[(int)field.Attribute] = i;
                    break;
            }

            if (!valid)
            {
                throw RowErrors.Invalid(i, field, text, shape.Kind);
            }
        }

        row.Flags = Slot.ToFlags((DownloadReason)reason, (LnpType)lnpType);
        if ((DownloadReason)reason is DownloadReason.Delete or DownloadReason.DeletePto)
        {
            row.Routing = -1;
            return row;
        }

        row.Routing = missing < 0 ? routings.NumberOf(new(lrn), spid, pairs) : throw RowErrors.Empty(missing, fields[missing]);
        WriteDetails(details, fields, ref row);
        return row;
    }

    private static bool IsRequired(in BddField field) =>
        field.Role is Use.Lrn or Use.Spid or Use.Born or Use.LnpType || field.Attribute == RecordField.EffectiveTime;

    private static bool IsDetail(in BddField field, ReadOnlySpan<byte> text) =>
        field.Role switch
        {
            Use.SpidText => FieldText.TrySpid(text, out _),
            Use.TimeText => FieldText.TryTime(text, out _),
            _ => !text.ContainsAnyInRange((byte)0, (byte)0x1F)
                && !FieldText.IsScientific(text)
                && (text.Length <= RecordValue.MaxTextLength || Encoding.UTF8.GetCharCount(text) <= RecordValue.MaxTextLength),
        };

    private bool TryNumber(ReadOnlySpan<byte> text, ref BddRow row)
    {
        if (shape.Kind != RecordKind.Provider)
        {
            return FieldText.TryDigits(text, _digits, out row.Number)
                && (Digits.IsNanp(row.Number, _digits) || (shape.Kind == RecordKind.Lrn && row.Number == 0));
        }

        bool valid = FieldText.TrySpid(text, out var spid);
        row.Number = row.Id = spid.Number;
        return valid;
    }

    private void WriteDetails(uint details, BddField[] fields, ref BddRow row)
    {
        row.DetailsStart = Rows.Details.Length;
        for (; details != 0; details &= details - 1)
        {
            int attribute = BitOperations.TrailingZeroCount(details),
                field = _fieldOfDetail[attribute];
            Rows.Details.Byte(attribute);
            Rows.Details.Bytes(_line[field]);
            if (fields[field].Role == Use.SpidText)
            {
                Ascii.ToUpperInPlace(Rows.Details.Written[^4..], out _);
            }
        }

        row.DetailsLength = (ushort)(Rows.Details.Length - row.DetailsStart);
    }
}
