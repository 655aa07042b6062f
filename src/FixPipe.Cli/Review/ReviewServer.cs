using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FixPipe.Cli.Review;

/// <summary>Kestrel on the loopback address. It answers only its own page: other users lack the token, and other sites also fail on Host or Origin.</summary>
internal sealed class ReviewServer : IAsyncDisposable
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly WebApplication app;

    private ReviewServer(Routes routes, int port)
    {
        // The empty builder reads no settings from the environment, so none can add another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = 1 << 20;
            kestrel.AddServerHeader = false;
        });
        app = builder.Build();
        app.Run(context => AnswerAsync(context, routes));
    }

    public string Address => $"{app.Urls.First()}/{token}/";

    public static async Task<ReviewServer> StartAsync(Routes routes, int port, CancellationToken cancellation)
    {
        var server = new ReviewServer(routes, port);
        try
        {
            await server.app.StartAsync(cancellation);
            return server;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new UsageException($"port {port} is in use or reserved. Name another with --port, or leave it out.");
        }
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static bool IsFromOwnPage(HttpContext context)
    {
        var (host, origin) = (context.Request.Host, context.Request.Headers.Origin);
        return host.Host is "127.0.0.1" or "localhost" && (host.Port ?? 80) == context.Connection.LocalPort
            && (origin.Count == 0 || origin == $"http://{host}");
    }

    private Task AnswerAsync(HttpContext context, Routes routes)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        var parts = (context.Request.Path.Value ?? "").Split('/', 3);
        if (!IsFromOwnPage(context) || parts.Length < 2
            || !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(parts[1]), Encoding.UTF8.GetBytes(token)))
        {
            return Routes.RefuseAsync(context, StatusCodes.Status403Forbidden, "Open the whole address that fixpipe review printed.");
        }

        if (parts.Length == 2)
        {
            context.Response.Redirect($"/{token}/");
            return Task.CompletedTask;
        }

        return routes.AnswerAsync(parts[2], context);
    }
}
