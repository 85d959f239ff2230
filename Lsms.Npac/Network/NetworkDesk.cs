using Lsms.Npac.Broadcasts;
using Lsms.Npac.Network;
using Lsms.Npac.State;

namespace Lsms.Npac;

/// <summary>Providers and network data, as NPAC staff and SOAs manage them. Each change is broadcast.</summary>
public sealed class NetworkDesk
{
    private readonly NpacState _npac;
    private readonly NetworkRules _rules;

    internal NetworkDesk(NpacState npac) => (_npac, _rules) = (npac, new(npac));

    /// <summary>Adds a provider.</summary>
    public void AddProvider(string spid, string name, ProviderType? type = null) =>
        _npac.Run(() =>
        {
            var provider = new ServiceProvider
            {
                Spid = Spid.Parse(spid),
                Name = name,
                Type = type,
            };
            Refusal.Unless(_npac.InForce(provider.Key) is null, Refusal.AlreadyExists, $"{provider.Key} exists.");
            _npac.Profiles[provider.Spid] = new(new("Porting desk", "8005550100"), "localhost");
            _rules.Add(provider);
        });

    /// <summary>Changes a provider's name and type.</summary>
    public void ModifyProvider(string spid, string name, ProviderType? type) =>
        _npac.Run(() =>
        {
            var entry = _npac.Require(RecordKey.For(Spid.Parse(spid)));
            Broadcast.Modify(_npac, [(entry, (ServiceProvider)entry.Record with { Name = name, Type = type })]);
        });

    /// <summary>Deletes a provider that holds no network data.</summary>
    public void DeleteProvider(string spid) => Delete(RecordKey.For(Spid.Parse(spid)), null);

    /// <summary>Opens a code for porting, from now unless a time is given.</summary>
    public void AddNpaNxx(string npaNxx, string spid, DateTimeOffset? effectiveTime = null) =>
        _npac.Run(() =>
            Create(
                new NpaNxxRecord
                {
                    Id = 0,
                    NpaNxx = NpaNxx.Parse(npaNxx),
                    Spid = Spid.Parse(spid),
                    CreationTime = _npac.Clock.Now(),
                    EffectiveTime = effectiveTime ?? _npac.Clock.Now(),
                }
            )
        );

    /// <summary>Moves the effective date of a code that is not yet effective or in use.</summary>
    public void ModifyNpaNxx(string npaNxx, DateTimeOffset effectiveTime) =>
        _npac.Run(() =>
        {
            var entry = _npac.Require(RecordKey.For(NpaNxx.Parse(npaNxx), null));
            var code = (NpaNxxRecord)entry.Record;
            Refusal.Unless(_npac.Tunables.AllowsNpaNxxModification, Refusal.NotAllowed, "The region does not allow this.");
            Refusal.Unless(code.EffectiveTime > _npac.Clock.Now(), Refusal.WrongStatus, $"{npaNxx} is already effective.");
            Refusal.Unless(
                !_npac.Splits.Exists(split => split.OldCode == code.NpaNxx || split.NewCode == code.NpaNxx),
                Refusal.InUse,
                $"{npaNxx} is in a split."
            );
            _rules.CheckDelete(entry.Key, null);
            Broadcast.Modify(_npac, [(entry, code with { EffectiveTime = effectiveTime, ModifiedTime = _npac.Clock.Now() })]);
        });

    /// <summary>Deletes a code that has only old and canceled SVs, as staff or as the provider given.</summary>
    public void DeleteNpaNxx(string npaNxx, string? by = null) => Delete(RecordKey.For(NpaNxx.Parse(npaNxx), null), by);

    /// <summary>Adds an LRN.</summary>
    public void AddLrn(string lrn, string spid) =>
        _npac.Run(() =>
            Create(
                new LrnRecord
                {
                    Id = 0,
                    Lrn = Lrn.Parse(lrn),
                    Spid = Spid.Parse(spid),
                    CreationTime = _npac.Clock.Now(),
                }
            )
        );

    /// <summary>Deletes an LRN that has only old and canceled SVs, as staff or as the provider given.</summary>
    public void DeleteLrn(string lrn, string? by = null) => Delete(RecordKey.For(Lrn.Parse(lrn), null), by);

    /// <summary>Gives a thousand numbers of an open code to a block holder, from now unless a time is given.</summary>
    public void AddNpaNxxX(string npaNxxX, string spid, DateTimeOffset? effectiveTime = null) =>
        _npac.Run(() =>
        {
            _npac.Require(RecordKey.For(NpaNxxX.Parse(npaNxxX).NpaNxx, null));
            foreach (var (value, time) in _rules.WithTwin(NpaNxxX.Parse(npaNxxX), effectiveTime ?? _npac.Clock.Now()))
            {
                Create(
                    new NpaNxxXRecord
                    {
                        Id = 0,
                        NpaNxxX = value,
                        Spid = Spid.Parse(spid),
                        CreationTime = time,
                        EffectiveTime = time,
                    }
                );
            }
        });

    /// <summary>Moves the effective date of an NPA-NXX-X.</summary>
    public void ModifyNpaNxxX(string npaNxxX, DateTimeOffset effectiveTime) =>
        _npac.Run(() =>
        {
            foreach (var (value, time) in _rules.WithTwin(NpaNxxX.Parse(npaNxxX), effectiveTime))
            {
                var entry = _npac.Require(RecordKey.For(value, null));
                Broadcast.Modify(
                    _npac,
                    [(entry, (NpaNxxXRecord)entry.Record with { EffectiveTime = time, ModifiedTime = _npac.Clock.Now() })]
                );
            }
        });

    /// <summary>Deletes an NPA-NXX-X that has no block.</summary>
    public void DeleteNpaNxxX(string npaNxxX) =>
        _npac.Run(() =>
            _rules
                .WithTwin(NpaNxxX.Parse(npaNxxX), default)
                .Select(twin => _rules.CheckDelete(RecordKey.For(twin.Value, null), null))
                .ToList()
                .ForEach(_rules.Delete)
        );

    private void Create(NetworkRecord record)
    {
        _rules.CheckCreate(record);
        _rules.Create(record);
    }

    private void Delete(RecordKey key, string? by) =>
        _npac.Run(() => _rules.Delete(_rules.CheckDelete(key, by is null ? null : Spid.Parse(by))));
}
