using Lsms.Npac.Accounts;
using Lsms.Npac.Network;
using Lsms.Npac.State;

namespace Lsms.Npac.Services;

/// <summary>Answers what an LSMS asks on behalf of its provider: its codes, LRNs, filters and profile.</summary>
internal sealed class ProviderService(Account account)
{
    private readonly NetworkRules _rules = new(account.Npac);

    /// <summary>Throws if the request is refused, and otherwise gives what carries it out.</summary>
    public Action Check(Message request)
    {
        switch (request)
        {
            case CreateRequest { Record: var record and (NpaNxxRecord or LrnRecord) }:
                Refusal.Unless(record.Spid == account.Spid, Refusal.NotAllowed, "A provider may create only its own records.");
                _rules.CheckCreate(record);
                return () => _rules.Create(record);
            case DeleteRequest { Key: { Kind: RecordKind.NpaNxx or RecordKind.Lrn, Number: not null } key }:
                var entry = _rules.CheckDelete(key, account.Spid);
                return () => _rules.Delete(entry);
            case FilterRequest filter:
                Refusal.Unless(
                    account.Filters.Contains(filter.NpaNxx) != filter.IsFiltered,
                    filter.IsFiltered ? Refusal.AlreadyExists : Refusal.NotFound,
                    $"{filter.NpaNxx} is {(filter.IsFiltered ? "already" : "not")} filtered."
                );
                return () => account.Filters.SymmetricExceptWith([filter.NpaNxx]);
            case ProfileRequest { Profile: var profile }:
                Refusal.Unless(
                    profile.NetworkAddress.Length > 0
                        && IsValid(profile.Contact)
                        && IsValid(profile.OperationsContact ?? profile.Contact),
                    Refusal.InvalidValue,
                    "A profile needs a network address, and each contact a name and a ten-digit phone number."
                );
                return () => account.Npac.Profiles[account.Spid] = profile;
            case ContainerRequest:
                return () => { };
            default:
                throw Refusal.Because(Refusal.NotAllowed, "Only NPAC staff may do that.");
        }
    }

    private static bool IsValid(ProviderContact contact) => contact.Name.Length > 0 && PhoneNumber.TryParse(contact.Phone, out _);
}
