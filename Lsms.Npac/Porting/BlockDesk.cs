using Lsms.Npac.Broadcasts;
using Lsms.Npac.Porting;
using Lsms.Npac.State;

namespace Lsms.Npac;

/// <summary>Number pool blocks. An LSMS that takes no blocks is sent pooled SVs in their place.</summary>
public sealed class BlockDesk
{
    private readonly NpacState _npac;
    private readonly PortRules _rules;

    internal BlockDesk(NpacState npac) => (_npac, _rules) = (npac, new(npac));

    /// <summary>Activates the block of an effective NPA-NXX-X, on an LRN of its holder.</summary>
    public void Activate(string npaNxxX, string lrn, Func<NumberPoolBlock, NumberPoolBlock>? details = null) =>
        _npac.Run(() =>
        {
            var value = Resolve(npaNxxX);
            var pooled = (NpaNxxXRecord)_npac.Require(RecordKey.For(value, null)).Record;
            Refusal.Unless(pooled.EffectiveTime <= _npac.Clock.Now(), Refusal.WrongStatus, $"{npaNxxX} is not yet effective.");
            Refusal.Unless(
                _npac.InForce(RecordKey.ForBlock(value, null)) is null,
                Refusal.AlreadyExists,
                $"{npaNxxX} has a block."
            );
            var block = new NumberPoolBlock
            {
                Id = _npac.NextId(),
                NpaNxxX = value,
                Routing = new(Lrn.Parse(lrn), pooled.Spid),
                ActivationTime = _npac.Clock.Now(),
            };
            block = details?.Invoke(block) ?? block;
            _rules.CheckLrn(block.Routing, mayBePseudo: _npac.InForce(RecordKey.For(value.NpaNxx, null))?.Holder == pooled.Spid);
            Broadcast.Send(_npac, [_npac[RecordKind.Block].Add(new(block, Phase.InForce))]);
            PooledVersions.Reinstate(_npac, PooledVersions.NumbersOf(value.Value));
        });

    /// <summary>Changes a block. Only the attributes that differ are broadcast.</summary>
    public void Modify(string npaNxxX, Func<NumberPoolBlock, NumberPoolBlock> change) =>
        _npac.Run(() =>
        {
            var entry = _npac.Require(RecordKey.ForBlock(Resolve(npaNxxX), null));
            PooledVersions.ModifyBlock(_npac, entry, _rules.CheckModify(entry, null, change));
        });

    /// <summary>De-pools a block. Its NPA-NXX-X stays.</summary>
    public void Delete(string npaNxxX) =>
        _npac.Run(() =>
        {
            var entry = _npac.Require(RecordKey.ForBlock(Resolve(npaNxxX), null));
            entry.End(DownloadReason.Delete);
            Broadcast.Send(_npac, [entry]);
            PooledVersions.Delete(_npac, entry.Number);
        });

    private NpaNxxX Resolve(string npaNxxX) =>
        new((int)_npac.Resolve(RecordRange.Of(RecordKey.ForBlock(NpaNxxX.Parse(npaNxxX), null))).First);
}
