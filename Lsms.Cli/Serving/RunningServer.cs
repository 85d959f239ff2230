using System.Text.Json.Nodes;
using Lsms.Hosting;
using Lsms.Store;

namespace Lsms.Cli.Serving;

/// <summary>What a command that was forwarded to <c>lsms serve</c> works on.</summary>
internal sealed record RunningServer(RoutingStore Store, LsmsRegions Regions, Func<JsonObject> Status);
