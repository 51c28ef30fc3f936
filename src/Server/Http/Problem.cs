using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using LvCluster.Server.Monitoring;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace LvCluster.Server.Http;

/// <summary>An error as RFC 9457 has it.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Detail">What went wrong, in words fit for the user.</param>
internal sealed partial record Problem(int Status, string Detail)
{
    public const string ContentType = "application/problem+json";

    public string Type { get; } = "about:blank";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>The line of the body that is at fault, if one is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Line { get; init; }

    /// <summary>The version of quotes that were stored but could not be fitted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Version { get; init; }

    public static Task WriteAsync(HttpContext context, int status, string detail) => new Problem(status, detail).WriteAsync(context);

    /// <summary>A refusal that waiting may lift.</summary>
    public static Task WriteRetryAsync(HttpContext context, int status, string detail)
    {
        context.Response.Headers.RetryAfter = "1";
        return WriteAsync(context, status, detail);
    }

    /// <summary>Middleware that answers every failure with a problem.</summary>
    public static async Task CatchAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed })
            {
                await WriteAsync(context, context.Response.StatusCode, $"there is no route {context.Request.Method} {context.Request.Path}. See /openapi/v1.json.");
            }
        }
        catch (Exception exception) when (context.RequestAborted.IsCancellationRequested || exception is Microsoft.AspNetCore.Connections.ConnectionResetException)
        {
            context.Abort();
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            await (exception switch
            {
                RefusalException { IsTemporary: true } refusal => WriteRetryAsync(context, refusal.Problem.Status, refusal.Message),
                RefusalException refusal => refusal.Problem.WriteAsync(context),
                InputException => new Problem(StatusCodes.Status400BadRequest, exception.Message) { Line = LineOf(exception.Message) }.WriteAsync(context),
                BookUnavailableException => WriteRetryAsync(context, StatusCodes.Status503ServiceUnavailable, exception.Message),
                BadHttpRequestException bad => WriteAsync(context, bad.StatusCode, bad.Message),
                _ => Unexpected(),
            });

            Task Unexpected()
            {
                log.RequestFailed(exception, context.Request.Method, context.Request.Path);
                return WriteAsync(context, StatusCodes.Status500InternalServerError, "the service failed. Its log says why.");
            }
        }
    }

    private static long? LineOf(string message) =>
        LineNumber().Match(message) is { Success: true } match ? long.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@", line ([0-9]{1,18}):")]
    private static partial Regex LineNumber();

    private Task WriteAsync(HttpContext context)
    {
        context.Features.Set(this);
        context.Response.StatusCode = Status;
        return context.Response.WriteAsJsonAsync(this, options: null, ContentType);
    }
}

/// <summary>Ends a request with a problem.</summary>
internal sealed class RefusalException(Problem problem) : Exception(problem.Detail)
{
    public RefusalException(int status, string detail)
        : this(new Problem(status, detail))
    {
    }

    public Problem Problem => problem;

    /// <summary>Whether the client should try again shortly.</summary>
    public bool IsTemporary { get; init; }
}
