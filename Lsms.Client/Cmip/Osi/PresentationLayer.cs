using static Lsms.Client.Cmip.Ber;

namespace Lsms.Client.Cmip;

/// <summary>The presentation kernel (X.226) in normal mode, with one context for ACSE and one for CMIP, both in BER.</summary>
internal sealed class PresentationLayer
{
    private const string BasicEncoding = "2.1.1",
        AcseSyntax = "2.2.1.0.1",
        CmipSyntax = "2.9.1.1.4";

    // For each context that the initiator proposed, whether it is one of ours.
    private bool[] _accepted = [true, true];
    private int _acseContext = 1;

    public int CmipContext { get; private set; } = 3;

    public byte[] Wrap(Primitive primitive, byte[] apdu)
    {
        byte[] data = Constructed(
            Application(1),
            Sequence(Integer(primitive == Primitive.Data ? CmipContext : _acseContext), Tagged(0, apdu))
        );
        return primitive switch
        {
            Primitive.ConnectRequest => Connect(
                Tagged(4, Define(_acseContext, AcseSyntax), Define(CmipContext, CmipSyntax)),
                data
            ),
            Primitive.ConnectResponse => Connect(
                Tagged(
                    5,
                    _accepted.Select(accepted =>
                        accepted ? Sequence(Integer(0, 0), Oid(BasicEncoding, 1)) : Sequence(Integer(2, 0), Integer(1, 2))
                    )
                ),
                data
            ),
            Primitive.Abort => Tagged(
                0,
                Tagged(0, new[] { _acseContext, CmipContext }.Select(id => Sequence(Integer(id), Oid(BasicEncoding)))),
                data
            ),
            _ => data,
        };

        static byte[] Define(int id, string syntax) => Sequence(Integer(id), Oid(syntax), Sequence(Oid(BasicEncoding)));

        static byte[] Connect(byte[] contexts, byte[] data) => Set(Tagged(0, Integer(1, 0)), Tagged(2, contexts, data));
    }

    /// <summary>Gives the values that a unit carries. A refusal or an abort may carry none.</summary>
    public IEnumerable<BerValue> Unwrap(Primitive primitive, ReadOnlyMemory<byte> bytes)
    {
        var unit = bytes.IsEmpty ? null : BerValue.Read(bytes);
        unit = primitive is Primitive.ConnectRequest or Primitive.ConnectResponse ? unit?.Require(2) : unit;
        if (primitive == Primitive.ConnectRequest)
        {
            var proposed = (unit?.Require(4).Items ?? [])
                .Take(16)
                .Select(context =>
                    (Id: context[0].Int(), Syntax: context[1].Oid(), Usable: context[2].Items.Any(s => s.Oid() == BasicEncoding))
                )
                .ToList();
            _accepted = [.. proposed.Select(context => context is { Usable: true, Syntax: AcseSyntax or CmipSyntax })];
            (_acseContext, CmipContext) = (IdOf(AcseSyntax), IdOf(CmipSyntax));

            int IdOf(string syntax) =>
                proposed.Find(context => context.Usable && context.Syntax == syntax) is { Id: > 0 } found
                    ? found.Id
                    : throw BerValue.Malformed("a presentation context is missing");
        }

        var data =
            unit?.Tag.HasSameClassAndValue(Application(1)) == false
                ? unit.Items.FirstOrDefault(item => item.Tag.HasSameClassAndValue(Application(1)))
                : unit;
        return (data?.Items ?? []).Select(list => list.Find(1) is { } octets ? BerValue.Read(octets.Octets()) : list.Embedded);
    }
}
