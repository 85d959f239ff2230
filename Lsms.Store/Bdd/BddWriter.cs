using System.Globalization;
using System.Text;
using static Lsms.Store.Bdd.BddField;

namespace Lsms.Store.Bdd;

/// <summary>Writes one BDD file: fields separated by <c>|</c>, records ending in CR.</summary>
public sealed class BddWriter : IDisposable
{
    private readonly StreamWriter _text;
    private readonly RecordKind _kind;
    private readonly BddField[] _fields;

    /// <summary>Starts a file. The stream is closed with the writer.</summary>
    /// <param name="stream">Where the file goes.</param>
    /// <param name="kind">The kind of record.</param>
    /// <param name="columns">The optional columns of SV and block rows.</param>
    public BddWriter(Stream stream, RecordKind kind, IReadOnlyList<BddColumn>? columns = null) =>
        (_text, _kind, _fields) = (new(stream, new UTF8Encoding(), 64 << 10), kind, BddLayout.Of(kind, columns ?? []));

    /// <summary>Writes a row that names the columns, so that a reader need not be told them. The NPAC's files have none.</summary>
    public void WriteHeader() => WriteRow(field => field.Name);

    /// <summary>Writes a whole record or a delete.</summary>
    /// <exception cref="ArgumentException">The change is of another kind, is a partial modify, or lacks its id or number.</exception>
    public void Write(Change change)
    {
        if (
            change is ModifyChange
            || change.Key is not { Id: { } id, Number: { } number } key
            || key.Kind != _kind
            || (change is DeleteChange && _kind == RecordKind.Provider)
        )
        {
            throw new ArgumentException($"A {_kind} file cannot hold this change to {change.Key}.", nameof(change));
        }

        WriteRow(field =>
            field.Role switch
            {
                Use.Id => id.ToString(CultureInfo.InvariantCulture),
                Use.Number => RecordKey.Format(_kind, number),
                Use.ActivityTime => change.Time.UtcDateTime.ToString("yyyyMMddHHmmss.fff", CultureInfo.InvariantCulture),
                _ => change is PutChange put ? Text(field, put.Record) : Text(field, (DeleteChange)change),
            }
        );
    }

    /// <summary>Writes what is buffered to the stream.</summary>
    public void Flush() => _text.Flush();

    /// <inheritdoc/>
    public void Dispose() => _text.Dispose();

    private static string? Text(BddField field, DeleteChange delete) =>
        field.Role switch
        {
            Use.Reason => delete.Reason == DownloadReason.DeletePto ? "4" : "1",
            Use.Born when delete.ActivationTime is { } time => NpacTime.ToText(time),
            _ => null,
        };

    private static string? Text(BddField field, NpacRecord record) =>
        (field.Role, record) switch
        {
            // A record in force is never written with the reason of a delete.
            (Use.Reason, { DownloadReason: DownloadReason.Delete or DownloadReason.DeletePto }) => "0",
            (Use.Reason, _) => record.DownloadReason.ToString("D"),
            (Use.Spid, RoutingRecord r) => r.Routing.Spid.ToString(),
            (Use.Spid, NetworkRecord r) => r.Spid.ToString(),
            (Use.Born, RoutingRecord r) => NpacTime.ToText(r.ActivationTime),
            (Use.Born, NetworkRecord r) => NpacTime.ToText(r.CreationTime),
            (Use.LnpType, SubscriptionVersion r) => r.LnpType.ToString("D"),
            _ => RecordFields.Get(record, field.Attribute),
        };

    private void WriteRow(Func<BddField, string?> textOf)
    {
        for (int i = 0; i < _fields.Length; i++)
        {
            string text = textOf(_fields[i]) ?? "";
            bool quote = text.AsSpan().ContainsAny('|', '"') || text.AsSpan().Trim().Trim('\uFEFF').Length != text.Length;
            _text.Write(quote ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
            _text.Write(i + 1 < _fields.Length ? '|' : '\r');
        }
    }
}
