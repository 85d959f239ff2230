namespace Lsms.Postgres;

/// <summary>The SQL that makes the tables, their indexes and <c>route</c>. Running it again changes nothing.</summary>
internal static class Schema
{
    public const int Version = 1;

    /// <summary>The name is quoted, and was checked to hold no quote.</summary>
    public static string Create(string schema) =>
        string.Concat(
            Table.All.Select(table =>
                $"""
                    CREATE TABLE IF NOT EXISTS {schema}.{table.Name} (
                        region text NOT NULL, {table.Number} bigint NOT NULL, {string.Join(
                        ", ",
                        table.Columns.Select(column => $"{column.Name} {column.Type}")
                    )},
                        PRIMARY KEY ({table.Number}, region){CheckOf(table.Kind)});

                    """
            )
        )
        + $"""
            CREATE INDEX IF NOT EXISTS sv_lrn ON {schema}.sv (lrn);
            CREATE INDEX IF NOT EXISTS block_lrn ON {schema}.block (lrn);

            CREATE OR REPLACE FUNCTION {schema}.route(tn bigint, OUT result text, OUT lrn text, OUT spid text) LANGUAGE sql STABLE STRICT PARALLEL SAFE AS $$
                SELECT result, nullif(lrn, 0)::text, spid FROM (
                    SELECT 1, 'ported', lrn, spid FROM {schema}.sv WHERE sv.tn = $1
                    UNION ALL SELECT 2, 'pooled', lrn, spid FROM {schema}.block WHERE npa_nxx_x = $1 / 1000
                    UNION ALL SELECT 3, 'not-ported', NULL, spid FROM {schema}.npa_nxx WHERE npa_nxx = $1 / 10000
                    UNION ALL SELECT 0, 'invalid', NULL, NULL WHERE $1 NOT BETWEEN 2000000000 AND 9999999999 OR $1 / 10000 % 1000 < 200
                    UNION ALL SELECT 4, CASE WHEN
                        EXISTS (SELECT FROM {schema}.npa_nxx WHERE npa_nxx BETWEEN $1 / 10000000 * 1000 AND $1 / 10000000 * 1000 + 999)
                        OR EXISTS (SELECT FROM {schema}.npa_nxx_x WHERE npa_nxx_x BETWEEN $1 / 10000000 * 10000 AND $1 / 10000000 * 10000 + 9999)
                        OR EXISTS (SELECT FROM {schema}.block WHERE npa_nxx_x BETWEEN $1 / 10000000 * 10000 AND $1 / 10000000 * 10000 + 9999)
                        OR (SELECT min(sv.tn) FROM {schema}.sv WHERE sv.tn >= $1 / 10000000 * 10000000) / 10000000 = $1 / 10000000
                        THEN 'not-ported' ELSE 'not-covered' END, NULL, NULL
                ) answers (rank, result, lrn, spid) ORDER BY rank LIMIT 1
            $$;

            CREATE OR REPLACE FUNCTION {schema}.route(tn text, OUT result text, OUT lrn text, OUT spid text) LANGUAGE sql STABLE STRICT PARALLEL SAFE AS $$
                SELECT * FROM {schema}.route(coalesce(substring(regexp_replace($1, '[ ().-]', '', 'g') FROM '^(?:\+?1)?([0-9]{"{10}"})$')::bigint, 0))
            $$;
            """;

    /// <summary>An audit can only name, and so remove, a row whose number is in the numbering plan.</summary>
    private static string CheckOf(RecordKind kind) =>
        kind switch
        {
            RecordKind.SubscriptionVersion => ", CHECK (tn BETWEEN 2000000000 AND 9999999999 AND tn / 10000 % 1000 >= 200)",
            RecordKind.Block => ", CHECK (npa_nxx_x BETWEEN 2000000 AND 9999999 AND npa_nxx_x / 10 % 1000 >= 200)",
            _ => "",
        };
}
