using System.Globalization;
using System.Text;
using static Lsms.Client.Cmip.Ber;
using static Lsms.Client.Cmip.LnpValues;

namespace Lsms.Client.Cmip;

/// <summary>What the bind and every request carry to show who sent them, and when.</summary>
internal sealed record AccessControl(
    string SystemId,
    int SystemType,
    string UserId,
    KeyId Key,
    DateTimeOffset DepartureTime,
    long Sequence,
    bool RecoveryMode
)
{
    public const int LocalSms = 1,
        Npac = 3;

    // Data download, network data management and query.
    private static readonly byte[] Functions = Bits(0b1110_0000, 5, 7);

    public byte[] Signature { get; init; } = [];

    /// <summary>The NPAC's time for a download. M-SET and M-DELETE have no other place for it, or for the reason.</summary>
    public DateTimeOffset? ActivityTime { get; init; }

    public DownloadReason? Reason { get; init; }

    /// <summary>The part that is signed: not the payload, and not the recovery mode.</summary>
    public byte[] SignedBytes =>
        Encoding.UTF8.GetBytes(
            string.Create(CultureInfo.InvariantCulture, $"{SystemId}|{SystemType}|{UserId}|{TimeText(DepartureTime)}|{Sequence}")
        );

    public static AccessControl Read(BerValue external) =>
        external.Embedded is var value
            ? new(
                value.Require(0).Text(),
                value.Require(1).Int(),
                value.Find(2)?.Text() ?? "",
                new(value.Require(3).Int(), value.Require(4).Int()),
                ReadTime(value.Require(5)),
                value.Require(6).Long(),
                value.Require(8).Boolean()
            )
            {
                Signature = value.Require(9).Octets(),
                ActivityTime = value.Find(10) is { } time ? ReadMilliseconds(time) : null,
                Reason = value.Find(11)?.Enum<DownloadReason>(),
            }
            : throw BerValue.Malformed("access control is missing");

    public byte[] Write() =>
        External(
            Oid(LnpNames.AccessControl),
            Ber.Sequence(
                Text(SystemId, 0),
                Integer(SystemType, 1),
                Text(UserId, 2),
                Integer(Key.List, 3),
                Integer(Key.Key, 4),
                Time(TimeText(DepartureTime), 5),
                Integer(Sequence, 6),
                Functions,
                Ber.Boolean(RecoveryMode, 8),
                Octets(Signature, Context(9)),
                Milliseconds(ActivityTime, 10),
                Integer((int?)Reason, 11)
            )
        );
}
