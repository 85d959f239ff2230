namespace Lsms.Hosting;

/// <summary>What is answered for a number that has no routing number.</summary>
public enum NotPortedForm
{
    /// <summary>ENUM and SIP give <c>npdi</c> without <c>rn</c>, as the RFCs have it. Plain HTTP gives an empty line.</summary>
    NoRoutingNumber,

    /// <summary>The number itself is given as its routing number.</summary>
    OwnNumber,
}
