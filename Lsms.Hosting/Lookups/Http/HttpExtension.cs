using Microsoft.AspNetCore.Builder;

namespace Lsms.Hosting.Lookups;

/// <summary>Adds something to the HTTP server, behind its allow list and API key.</summary>
internal sealed record HttpExtension(Action<WebApplicationBuilder> AddServices, Action<WebApplication> Use);
