using LvCluster;
using LvCluster.MarketData;

using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var quotes = QuoteFile.Read("samples/xlf-2014.csv");
var surface = Calibrator.Calibrate(quotes, cancellation: timeout.Token);
var price = new SurfacePricer(surface).Price(new() { Expiry = 0.25, Strike = 23 });
Console.WriteLine($"call {price.Call:F4}, implied vol {price.ImpliedVol:F4}");
