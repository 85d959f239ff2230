namespace Lsms.Client.Messages;

/// <summary>Tells that a number in a code is about to be ported for the first time.</summary>
/// <param name="Id">The NPA-NXX's id.</param>
/// <param name="NpaNxx">The code.</param>
/// <param name="EffectiveTime">When the code opened for porting.</param>
/// <param name="Spid">The code's holder.</param>
public sealed record FirstPortNotification(int Id, NpaNxx NpaNxx, DateTimeOffset EffectiveTime, Spid Spid) : Message;
