namespace Lsms;

/// <summary>The answer to a lookup.</summary>
public readonly record struct Route
{
    private readonly Routing? _routing;
    private readonly int _recordId;
    private readonly byte _result;
    private readonly byte _region;
    private readonly byte _deleteReason;

    internal Route(PhoneNumber tn, RouteResult result, Region region, Routing? routing, int recordId, DownloadReason deleteReason)
    {
        Tn = tn;
        _routing = routing;
        _recordId = recordId;
        _result = (byte)result;
        _region = (byte)region;
        _deleteReason = (byte)deleteReason;
    }

    /// <summary>The number that was looked up.</summary>
    public PhoneNumber Tn { get; }

    /// <summary>Which kind of record answered.</summary>
    public RouteResult Result => (RouteResult)_result;

    /// <summary>The region that answered.</summary>
    public Region? Region => _region == 0 ? null : (Region)_region;

    /// <summary>The id of the SV or block that answered.</summary>
    public int? RecordId => Result >= RouteResult.Ported ? _recordId : null;

    /// <summary>The routing of the SV or block that answered, with its point codes.</summary>
    public Routing? Routing => Result >= RouteResult.Ported ? _routing : null;

    /// <summary>The number to route on. Null means default routing; the pseudo-LRN is never given.</summary>
    public Lrn? Lrn => _routing is { Lrn: { IsPseudo: false } lrn } ? lrn : null;

    /// <summary>The serving provider; for a number that is not ported, the code's holder where known.</summary>
    public Spid? Spid => _routing?.Spid;

    /// <summary>
    /// Why the number's SV was deleted, for as long as history is kept: <see cref="DownloadReason.DeletePto"/> if it
    /// works on default routing, <see cref="DownloadReason.Delete"/> if it was disconnected.
    /// </summary>
    public DownloadReason? DeleteReason => _deleteReason == 0 ? null : (DownloadReason)_deleteReason;

    /// <summary>The answer in one line, such as <c>ported 7735550000 5678</c>. A dash stands for no value.</summary>
    public override string ToString()
    {
        string result = Result switch
        {
            RouteResult.Ported => "ported",
            RouteResult.Pooled => "pooled",
            RouteResult.NotPorted => "not-ported",
            _ => "not-covered",
        };
        string history = DeleteReason switch
        {
            DownloadReason.DeletePto => " (delete-pto)",
            DownloadReason.Delete => " (disconnected)",
            _ => "",
        };
        return $"{result} {Lrn?.ToString() ?? "-"} {Spid?.ToString() ?? "-"}{history}";
    }
}
