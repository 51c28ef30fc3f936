using System.Diagnostics;
using LvCluster.Server.Http;
using LvCluster.Server.Routes;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LvCluster.Server.Monitoring;

/// <summary>The Prometheus metrics. No label comes from a user, so their number is fixed.</summary>
internal sealed class ServiceMetrics
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory factory;
    private readonly Counter requests;
    private readonly Histogram requestTime;
    private readonly Counter fits;
    private readonly Histogram fitTime;

    public ServiceMetrics()
    {
        factory = Metrics.WithCustomRegistry(registry);
        DotNetStats.Register(registry);
        requests = factory.CreateCounter("lvcluster_requests_total", "HTTP requests answered.", "operation", "status");
        requestTime = Seconds("lvcluster_request_seconds", "Time to answer an HTTP request.", "operation");
        fits = factory.CreateCounter("lvcluster_fits_total", "Fits that this coordinator has run.", "outcome");
        fitTime = Seconds("lvcluster_fit_seconds", "Time of a fit, with its wait for a worker.");
        Array.ForEach(["fitted", "failed"], outcome => fits.WithLabels(outcome).Publish());
    }

    public Fitter Measure(Fitter fitter) => async (quotes, settings, warmStart, cancellation) =>
    {
        using var timer = fitTime.NewTimer();
        var surface = await fits.WithLabels("failed").CountExceptionsAsync(() => fitter(quotes, settings, warmStart, cancellation));
        fits.WithLabels("fitted").Inc();
        return surface;
    };

    /// <summary>Middleware that counts and logs each request.</summary>
    public async Task ObserveAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        var start = Stopwatch.GetTimestamp();
        await next(context);
        var (elapsed, status) = (Stopwatch.GetElapsedTime(start), context.Response.StatusCode);
        var operation = context.GetEndpoint()?.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName ?? "other";
        requests.WithLabels(operation, $"{status}").Inc();
        requestTime.WithLabels(operation).Observe(elapsed.TotalSeconds);

        // Shed load and outages come in floods, and are counted. A mistake is worth a line.
        var isMistake = status is >= 400 and < 500 and not (StatusCodes.Status404NotFound or StatusCodes.Status429TooManyRequests);
        var (level, detail) = (isMistake ? LogLevel.Information : LogLevel.Debug, context.Features.Get<Problem>()?.Detail ?? "");
        log.Answered(level, context.Request.Method, context.Request.Path, status, elapsed.TotalMilliseconds, detail);
    }

    public void Map(IEndpointRouteBuilder routes, LiveBook book, Probes probes, EventRoute events, Func<Task<ClusterStatus>> cluster)
    {
        var view = book.View;
        Gauge("lvcluster_underlyings", "Underlyings in the book.", () => view.Count);
        Gauge("lvcluster_stale_underlyings", "Underlyings whose last fit failed.", () => view.All.Count(standing => standing.IsStale));
        Gauge("lvcluster_poor_underlyings", "Underlyings whose surface fits some expiry poorly.", () => view.All.Count(standing => standing.Fit?.PoorExpiries > 0));
        Gauge("lvcluster_pending_underlyings", "Underlyings with quotes still to fit.", () => view.All.Count(standing => !standing.Settles(standing.QuotesVersion)));
        Gauge("lvcluster_oldest_surface_seconds", "Age of the oldest surface's quotes.", () => view.All.Max(standing => UnderlyingStatus.Of(standing).AgeSeconds) ?? 0);
        Gauge("lvcluster_event_streams", "Open event streams.", () => events.Streams);
        Gauge("lvcluster_store_up", "Whether the store takes writes.", () => book.StoreFault is null ? 1 : 0);
        Gauge("lvcluster_ready", "Whether /readyz answers 200.", () => probes.Hindrance is null ? 1 : 0);

        var lag = Seconds("lvcluster_surface_lag_seconds", "Time from the arrival of quotes to their surface, over the whole book.");
        view.Changed += (before, after) =>
        {
            if (after.SurfaceVersion > before?.SurfaceVersion)
            {
                lag.Observe((after.FittedAt - after.ReceivedAt) / 1000.0);
            }
        };

        var nodes = factory.CreateGauge("lvcluster_nodes", "Members of the cluster.", "state");
        registry.AddBeforeCollectCallback(async _ =>
        {
            var states = (await cluster()).Nodes.ToLookup(node => node.State is "up" or "unreachable" ? node.State : "other");
            Array.ForEach(["up", "unreachable", "other"], state => nodes.WithLabels(state).Set(states[state].Count()));
        });

        routes.MapGet("/metrics", () => Results.Stream(body => registry.CollectAndExportAsTextAsync(body), PrometheusConstants.TextContentTypeWithVersionAndEncoding))
            .WithName("getMetrics").WithTags("Monitoring").WithSummary("Fetch Prometheus metrics").Produces<string>(contentType: "text/plain");
    }

    private Histogram Seconds(string name, string help, params string[] labels) =>
        factory.CreateHistogram(name, help, labels, new() { Buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60] });

    private void Gauge(string name, string help, Func<double> read)
    {
        var gauge = factory.CreateGauge(name, help);
        registry.AddBeforeCollectCallback(() => gauge.Set(read()));
    }
}
