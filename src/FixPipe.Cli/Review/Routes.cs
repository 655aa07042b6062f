using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using FixPipe.Engine;
using Microsoft.AspNetCore.Http;
using Serilog;

namespace FixPipe.Cli.Review;

/// <summary>All that the page can ask for. No request names a file: the assets lie in the program, and the rest are results.</summary>
internal sealed class Routes(Workspace workspace, ILogger log)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    public static Task RefuseAsync(HttpContext context, int status, string message)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return context.Response.WriteAsync(message, context.RequestAborted);
    }

    public async Task AnswerAsync(string path, HttpContext context)
    {
        try
        {
            await RouteAsync(path, context);
        }
        catch (Exception error) when (error is JsonException or BadHttpRequestException)
        {
            await RefuseAsync(context, StatusCodes.Status400BadRequest, "The request is malformed.");
        }
        catch (Exception error) when (error is StepException or PipelineException or StoreException or IOException or UnauthorizedAccessException)
        {
            await RefuseAsync(context, StatusCodes.Status409Conflict, error.Message);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            log.Error(fault, "this is a fault in FixPipe ({Fault:l}). Run with --log FILE and report it with that file.", fault.Message);
            await RefuseAsync(context, StatusCodes.Status500InternalServerError, $"This is a fault in FixPipe: {fault.Message}");
        }
    }

    private static Task SendAsync(HttpContext context, object value) => context.Response.WriteAsJsonAsync(value, Json, context.RequestAborted);

    private static async Task SendAsync(HttpContext context, string type, byte[] bytes)
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, bytes.Length);
        await context.Response.Body.WriteAsync(bytes, context.RequestAborted);
    }

    private static async Task SendAssetAsync(HttpContext context, string name)
    {
        await using var asset = typeof(Routes).Assembly.GetManifestResourceStream($"page/{name}");
        if (asset is null)
        {
            await RefuseAsync(context, StatusCodes.Status404NotFound, "There is no such page.");
            return;
        }

        var type = Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".html" => "text/html",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        context.Response.ContentType = $"{type}; charset=utf-8";
        await asset.CopyToAsync(context.Response.Body, context.RequestAborted);
    }

    private async Task RouteAsync(string path, HttpContext context)
    {
        var (query, aborted) = (context.Request.Query, context.RequestAborted);
        View View() => workspace.ViewOf($"{query["view"]}");
        double? Numeric(string name) => Number.TryParse($"{query[name]}", out var value) ? value : null;
        var id = $"{query["trial"]}";
        switch (context.Request.Method, path)
        {
            case ("GET", "state"):
                await SendAsync(context, workspace.State($"{query["view"]}"));
                break;
            case ("GET", "list"):
                await SendAsync(context, TrialList.Of(View()));
                break;
            case ("GET", "marks"):
                await SendAsync(context, Marks.Of(View()));
                break;
            case ("GET", "trial"):
                await SendAsync(context, TrialDetail.Of(View(), id));
                break;
            case ("GET", "samples"):
                var samples = View().SignalsOf(id).Window(Numeric("from"), Numeric("to"), (int)Math.Clamp(Numeric("pixels") ?? 1000, 1, 20_000));
                await SendAsync(context, "application/octet-stream", MemoryMarshal.AsBytes(samples.AsSpan()).ToArray());
                break;
            case ("GET", "report.pdf"):
                var report = await workspace.ReportAsync(aborted);

                // The browser's own viewer counts as an embedded object.
                context.Response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
                await SendAsync(context, "application/pdf", report);
                break;
            case ("POST", "change") when context.Request.HasJsonContentType():
                var change = await context.Request.ReadFromJsonAsync<Change>(Json, aborted) ?? throw new JsonException();
                change.ApplyTo(View(), id);
                await SendAsync(context, TrialDetail.Of(View(), id));
                break;
            default:
                await SendAssetAsync(context, context.Request.Method != "GET" ? "" : path.Length == 0 ? "index.html" : path);
                break;
        }
    }
}
