namespace Lsms.Client.Cmip;

/// <summary>The session kernel (X.225), version 2, full duplex.</summary>
internal static class SessionLayer
{
    private const byte ConnectItem = 5,
        TransportDisconnect = 17,
        ProtocolOptions = 19,
        Requirements = 20,
        Version = 22,
        UserData = 193,
        ExtendedUserData = 194;

    public static byte[] Wrap(Primitive primitive, byte[] data) =>
        primitive switch
        {
            // Data always travels behind an empty give-tokens unit.
            Primitive.Data => [1, 0, 1, 0, .. data],
            Primitive.ConnectRequest or Primitive.ConnectResponse => Unit(
                (byte)primitive,
                [
                    .. Unit(ConnectItem, [.. Unit(ProtocolOptions, [0]), .. Unit(Version, [2])]),
                    .. Unit(Requirements, [0, 2]),
                    .. Unit(primitive == Primitive.ConnectRequest && data.Length > 512 ? ExtendedUserData : UserData, data),
                ]
            ),

            // The transport connection is released, and the abort is the user's.
            Primitive.Abort => Unit((byte)primitive, [.. Unit(TransportDisconnect, [3]), .. Unit(UserData, data)]),
            _ => Unit((byte)primitive, Unit(UserData, data)),
        };

    public static (Primitive Primitive, ReadOnlyMemory<byte> Data) Unwrap(ReadOnlyMemory<byte> bytes)
    {
        var (code, parameters) = Take(ref bytes);
        if (code == (byte)Primitive.Data)
        {
            return Take(ref bytes).Code == code ? (Primitive.Data, bytes) : throw Malformed();
        }

        var data = ReadOnlyMemory<byte>.Empty;
        while (!parameters.IsEmpty)
        {
            data = Take(ref parameters) is (UserData or ExtendedUserData, var value) ? value : data;
        }

        return Enum.IsDefined((Primitive)code) ? ((Primitive)code, data) : throw Malformed();
    }

    private static byte[] Unit(byte code, byte[] value) =>
        value.Length < 255
            ? [code, (byte)value.Length, .. value]
            : [code, 255, (byte)(value.Length >> 8), (byte)value.Length, .. value];

    private static (byte Code, ReadOnlyMemory<byte> Value) Take(ref ReadOnlyMemory<byte> bytes)
    {
        var (code, start, length) = bytes.Span switch
        {
            [var first, 255, var high, var low, ..] => (first, 4, (high << 8) | low),
            [var first, < 255 and var count, ..] => (first, 2, count),
            _ => throw Malformed(),
        };
        var value = start + length <= bytes.Length ? bytes.Slice(start, length) : throw Malformed();
        bytes = bytes[(start + length)..];
        return (code, value);
    }

    private static InvalidDataException Malformed() =>
        new("The peer sent a session unit that is malformed or outside the kernel.");
}
