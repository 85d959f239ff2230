using Lsms.Client.Messages;
using static Lsms.Client.Cmip.Ber;
using static Lsms.Client.Cmip.CmipPdu;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>Which records an operation means, as a base object, a scope and a filter.</summary>
internal static class LnpSelection
{
    private const int MaxRecords = 10_000;

    public static byte[] Container(string objectClass) =>
        CmipPdu.Object(objectClass, LnpNames.Name, Text(objectClass[(objectClass.LastIndexOf('.') + 1)..])!);

    /// <summary>One record by its id, with its number as a filter if known; or the records with these numbers.</summary>
    public static (byte[] Object, byte[]? Selection) Write(RecordKey[] keys)
    {
        var kind = LnpNames.Kinds[(int)keys[0].Kind];
        if (keys is [{ Id: not null } only])
        {
            return (
                LnpRecords.ObjectOf(only),
                only.Number is { } number ? Test(Equality, kind.Number, Number(kind.Value, number)) : null
            );
        }

        var runs = keys.Select(key =>
                key.Number ?? throw new NpacException(NpacErrorCode.NotSupported, "A range is named by its numbers.")
            )
            .Order()
            .Index()
            .GroupBy(n => n.Item - n.Index, n => n.Item);
        return (
            Container(kind.Container),
            Join(FirstLevel, Tagged(Or, runs.Select(run => Tagged(And, Bounds(new(kind.Value, run.First(), run.Last()))))))
        );
    }

    public static RecordKey[] ReadKeys(BerValue argument)
    {
        var filter = FilterOf(argument);
        if (Array.Find(LnpNames.Kinds, kind => kind.Class == argument[0].Oid()) is { } kind)
        {
            var key = new RecordKey(
                kind.Value,
                NameOf(argument).Value.Int(),
                filter is null ? null
                    : ReadQuery(filter).Query.Range is var one && one.First == one.Last && one.Kind == kind.Value ? one.First
                    : throw Unsupported()
            );
            return [kind.Value == RecordKind.Provider ? new(kind.Value, key.Id, key.Id) : key];
        }

        RecordQuery[] queries =
        [
            .. (filter?.Number == Or ? filter.Items : [filter ?? throw Unsupported()]).Select(part => ReadQuery(part).Query),
        ];
        return
            queries.Length > 0
            && Array.TrueForAll(queries, query =>
                query == new RecordQuery(query.Range) && query.Range.Kind == queries[0].Range.Kind
            )
            && queries.Sum(query => query.Range.Last - query.Range.First + 1) <= MaxRecords
            ?
            [
                .. queries
                    .Select(query => query.Range)
                    .SelectMany(range =>
                        Enumerable
                            .Range(0, (int)(range.Last - range.First + 1))
                            .Select(i => new RecordKey(range.Kind, null, range.First + i))
                    ),
            ]
            : throw Unsupported();
    }

    public static (byte[] Object, byte[] Selection) Write(QueryRequest request)
    {
        var (query, kind) = (request.Query, LnpNames.Kinds[(int)request.Query.Range.Kind]);
        return (
            Container(kind.Container),
            Join(
                FirstLevel,
                Tagged(
                    And,
                    [
                        .. Bounds(new(kind.Value, Math.Max(query.Range.First, request.After?.Number ?? 0), query.Range.Last)),
                        query.Id is { } id ? Test(Equality, kind.Id, Integer(id)!) : null,
                        query.Spid is { } spid ? Test(Equality, LnpNames.Holder, Text($"{spid}")!) : null,
                        query.Times is { } times
                            ? Join(
                                Test(AtLeast, LnpNames.ActivityTime, Milliseconds(times.Start)!),
                                Test(AtMost, LnpNames.ActivityTime, Milliseconds(times.End.AddMilliseconds(999))!)
                            )
                            : null,
                        request.After is { Number: { } last } after
                            ? Tagged(
                                Or,
                                Tagged(Not, Test(Equality, kind.Number, Number(kind.Value, last))),
                                Test(AtLeast, kind.Id, Integer(after.Id + 1L)!)
                            )
                            : null,
                    ]
                )
            )
        );
    }

    public static QueryRequest ReadQuery(BerValue filter)
    {
        var parts = filter.Number == And ? filter.Items : [filter];
        var tests = parts.Where(part => part.Number == Item).Select(part => part[0]).ToLookup(test => test[0].Oid());
        var kind = Array.Find(LnpNames.Kinds, kind => tests.Contains(kind.Number)) ?? throw Unsupported();
        var paging = parts.SingleOrDefault(part => part.Number != Item);
        if (
            tests.Any(same =>
                same.Key == kind.Number || same.Key == LnpNames.ActivityTime
                    ? !(
                        same.Count() == 1
                            ? same.Single().Number == Equality
                            : same.Select(test => test.Number).Order().SequenceEqual([AtMost, AtLeast])
                    )
                    : (same.Key != kind.Id && same.Key != LnpNames.Holder) || same.Count() > 1 || same.Single().Number != Equality
            ) || (paging is not null && paging.Number != Or)
        )
        {
            throw Unsupported();
        }

        // Peers disagree on which way the ordering tests go, so of two bounds the lower is taken as the first.
        long[] numbers = [.. tests[kind.Number].Select(test => ReadNumber(kind.Value, test[1])).Order()];
        DateTimeOffset[] times = [.. tests[LnpNames.ActivityTime].Select(test => ReadMilliseconds(test[1])).Order()];
        return new(
            new(new(kind.Value, numbers[0], numbers[^1]))
            {
                Id = tests[kind.Id].FirstOrDefault()?[1].Int(),
                Spid = tests[LnpNames.Holder].FirstOrDefault() is { } holder ? ReadSpid(holder[1]) : null,
                Times = times.Length > 0 ? new(times[0], times[^1]) : null,
            }
        )
        {
            After = paging is null
                ? null
                : new(
                    kind.Value,
                    checked((int)(paging.Require(Item)[0][1].Long() - 1)),
                    ReadNumber(kind.Value, paging.Require(Not)[0][0][1])
                ),
        };
    }

    private static byte[][] Bounds(RecordRange range) =>
        LnpNames.Kinds[(int)range.Kind].Number is var attribute && range.First == range.Last
            ? [Test(Equality, attribute, Number(range.Kind, range.First))]
            :
            [
                Test(AtLeast, attribute, Number(range.Kind, range.First)),
                Test(AtMost, attribute, Number(range.Kind, range.Last)),
            ];

    private static System.Formats.Asn1.AsnContentException Unsupported() =>
        BerValue.Malformed($"its filter is not one that this profile uses, or selects more than {MaxRecords} records");
}
