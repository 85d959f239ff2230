namespace Lsms.Tests.Conformance;

/// <summary>How a case's LSMS reaches the NPAC. Every case runs on each wire of the interfaces that it applies to.</summary>
public enum Wire
{
    Cmip,
    Xml,
    CmipOverTcp,
    XmlOverHttps,
}
