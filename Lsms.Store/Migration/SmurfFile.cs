using System.Text.RegularExpressions;
using Lsms.Store.Bdd;

namespace Lsms.Store.Migration;

/// <summary>Reads a SPID migration file: <c>SIC-SMURF-kind.old.new.created</c>, with rows of old SPID, new SPID and value.</summary>
internal static partial class SmurfFile
{
    private const int MaxBytes = 16 << 20;

    // Provisional.
    private static readonly BddField[] Fields =
    [
        new("old SPID", BddField.Use.Spid),
        new("new SPID", BddField.Use.Spid),
        new("value", BddField.Use.Number),
    ];

    public static bool IsNamedSo(string path) => Name().IsMatch(Path.GetFileName(path));

    public static async Task<List<MigrationChange>> ReadAsync(string path, CancellationToken cancellationToken)
    {
        var name = Name().Match(Path.GetFileName(path)).Groups;
        if (!name[0].Success || !BddFileName.TryReadTime(name["created"].Value, "", out var created) || created is null)
        {
            throw new BddException(path, "its name is not SIC-SMURF-<LRN|NPANXX|NPANXXX>.<old SPID>.<new SPID>.<created>.");
        }

        var kind = name["kind"].Length switch
        {
            3 => RecordKind.Lrn,
            6 => RecordKind.NpaNxx,
            _ => RecordKind.NpaNxxX,
        };
        Spid[] spids = [Spid.Parse(name["old"].Value), Spid.Parse(name["new"].Value)];
        var changes = new List<MigrationChange>();
        long records = 0;
        try
        {
            var (text, end) = await ReadAllAsync(path, cancellationToken).ConfigureAwait(false);
            var line = new LineSplitter(LineSplitter.SeparatorOf(text.AsSpan(0, end)));
            for (int start = 0; start < end;)
            {
                start = line.Split(text, start);
                if (
                    line.Count > 0
                    && !(records == 0 && line.Count == Fields.Length && line.Fields().All(field => field.Any(char.IsLetter)))
                )
                {
                    changes.Add(new(new(kind, null, ReadRow(line, kind, spids)), spids[0], spids[1], created.Value));
                }

                records += line.Count > 0 ? 1 : 0;
            }

            return changes;
        }
        catch (Exception e) when (BddFile.Explain(path, e, records + 1) is { } explained)
        {
            throw explained;
        }
    }

    private static long ReadRow(LineSplitter line, RecordKind kind, Spid[] spids)
    {
        if (line.Count != Fields.Length)
        {
            throw new RowException($" has {line.Count} fields where 3 are expected: old SPID, new SPID and value.");
        }

        for (int i = 0; i < spids.Length; i++)
        {
            if (!FieldText.TrySpid(line[i], out var spid))
            {
                throw RowErrors.Invalid(i, Fields[i], line[i], kind);
            }

            if (spid != spids[i])
            {
                throw new RowException($", field {i + 1} ({Fields[i].Name}): '{spid}' is not the {spids[i]} in the file's name.");
            }
        }

        return
            FieldText.TryDigits(line[2], RecordKey.DigitsOf(kind), out long number)
            && Digits.IsNanp(number, RecordKey.DigitsOf(kind))
            ? number
            : throw RowErrors.Invalid(2, Fields[2], line[2], kind);
    }

    private static async Task<(byte[] Text, int End)> ReadAllAsync(string path, CancellationToken cancellationToken)
    {
        using var file = File.OpenRead(path);
        var reader = await BddInput.OpenAsync(file, cancellationToken).ConfigureAwait(false);
        try
        {
            var all = (await reader.ReadAtLeastAsync(MaxBytes + 1, cancellationToken).ConfigureAwait(false)).Buffer;
            byte[] text =
                all.Length <= MaxBytes
                    ? new byte[all.Length + 1 + LineSplitter.Padding]
                    : throw new InvalidDataException($"it is larger than {MaxBytes >> 20} MiB");
            System.Buffers.BuffersExtensions.CopyTo(all, text);
            text[all.Length] = (byte)'\r';
            return (text, (int)all.Length + 1);
        }
        finally
        {
            await reader.CompleteAsync().ConfigureAwait(false);
        }
    }

    [GeneratedRegex(
        @"^SIC-SMURF-(?<kind>LRN|NPANXXX?)\.(?<old>[A-Z0-9]{4})\.(?<new>[A-Z0-9]{4})\.(?<created>[0-9-]{16})(\.(gz|txt|csv))*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Name();
}
