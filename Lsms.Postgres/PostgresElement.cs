namespace Lsms.Postgres;

/// <summary>The tables as an element to audit. Checksums are computed from the rows in the server, so an edited row shows.</summary>
internal sealed class PostgresElement(TableWriter writer) : INetworkElement
{
    public async Task<IReadOnlyList<RangeChecksum>> GetChecksumsAsync(
        Region region,
        IReadOnlyList<RecordRange> ranges,
        CancellationToken cancellationToken
    )
    {
        var checksums = new List<RangeChecksum>();
        foreach (var range in ranges)
        {
            await ReadAsync(
                    region,
                    range,
                    checksum => $"count(*), coalesce(sum({checksum}), 0)",
                    row => checksums.Add(new(row.GetInt64(0), (long)(Int128)row.GetDecimal(1))),
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        return checksums;
    }

    public async Task<IReadOnlyDictionary<long, long>> GetRecordChecksumsAsync(
        Region region,
        RecordRange range,
        CancellationToken cancellationToken
    )
    {
        var checksums = new Dictionary<long, long>();
        await ReadAsync(
                region,
                range,
                checksum => $"{Table.All[(int)range.Kind].Number}, {checksum}",
                row => checksums[row.GetInt64(0)] = row.GetInt64(1),
                cancellationToken
            )
            .ConfigureAwait(false);
        return checksums;
    }

    public async Task RepairAsync(IReadOnlyList<RecordEntry> repairs, CancellationToken cancellationToken)
    {
        foreach (var repair in repairs)
        {
            await writer.AddAsync(repair, cancellationToken).ConfigureAwait(false);
        }

        await writer.CommitAsync(null, cancellationToken).ConfigureAwait(false);
    }

    private async Task ReadAsync(
        Region region,
        RecordRange range,
        Func<string, string> select,
        Action<NpgsqlDataReader> take,
        CancellationToken cancellationToken
    )
    {
        var table = Table.All[(int)range.Kind];
        string checksum =
            $"('x' || encode(substr(sha256(convert_to({table.ChecksumText}, 'UTF8')), 1, 8), 'hex'))::bit(64)::bigint";
        await using var command = writer.Command(
            $"SELECT {select(checksum)} FROM {writer.QuotedSchema}.{table.Name} WHERE region = $1 AND {table.Number} BETWEEN $2 AND $3",
            StoreJson.NameOf(region),
            range.First,
            range.Last
        );
        await using var rows = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        while (await rows.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            take(rows);
        }
    }
}
