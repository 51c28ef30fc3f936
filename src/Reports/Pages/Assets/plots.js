// The plots of a fit, for the report and the dashboard. Each draws PlotData's JSON into an element, and may be called
// again to redraw. Plotly reads markup in its text, so no text from a user is ever given to it.
"use strict";
const LvPlots = (() => {
  const colours = { model: "#1668b8", quote: "#1c2733", spread: "#98a4b1", aside: "#d1352b", local: "#c96a10", density: "#1b8a6b", grid: "#e8ecf0" };
  const percent = { tickformat: ".3~%", hoverformat: ".2%" };
  const hasWebGl = document.createElement("canvas").getContext("webgl") !== null;

  const axis = ({ title, ...rest } = {}) =>
    ({ title: { text: title, standoff: 6 }, gridcolor: colours.grid, zerolinecolor: colours.spread, automargin: true, exponentformat: "e", ...rest });

  /** Draws Plotly traces in the common look. The user's zoom is kept for as long as the title stays the same. */
  const draw = (element, traces, { title, x, y, ...layout }) => Plotly.react(element, traces, {
    title: { text: title, x: 0, xref: "container", y: 1, yref: "container", yanchor: "top", pad: { l: 14, t: 12 }, font: { size: 14, weight: 600 } },
    font: { family: "system-ui, sans-serif", size: 12, color: colours.quote },
    margin: { l: 56, r: 16, t: 40, b: 44 },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "top", bgcolor: "rgba(255,255,255,0.7)" },
    showlegend: false,
    uirevision: title,
    xaxis: axis(x),
    yaxis: axis(y),
    ...layout,
  }, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"] });

  /** A plot against one expiry's strikes, with a line at its forward. */
  const drawExpiry = (element, { label, forward, curves }, title, traces, y, layout) => draw(element, traces, {
    title: `${title}, ${label}`,
    x: { title: "Strike", range: [curves.strike[0], curves.strike.at(-1)] },
    y,
    shapes: [{ type: "line", x0: forward, x1: forward, yref: "paper", y0: 0, y1: 1, layer: "below", line: { color: colours.spread, width: 1, dash: "dot" } }],
    ...layout,
  });

  const curve = (name, x, y, color, more) => ({ name, x, y, mode: "lines", line: { color, width: 2 }, ...more });

  /** The quotes as dots, and those set aside as crosses. */
  const quoteMarkers = (quotes, values) => [
    { name: "Quote", isAside: 0, marker: { color: colours.quote, size: quotes.strike.length > 60 ? 3 : 6 } },
    { name: "Set aside", isAside: 1, marker: { color: colours.aside, size: 8, symbol: "x" } },
  ].map(({ isAside, ...trace }) => {
    const own = list => list.filter((_, i) => quotes.setAside[i] === isAside);
    return { ...trace, mode: "markers", x: own(quotes.strike), y: own(values) };
  }).filter(trace => trace.x.length > 0);

  /** A bar from bid to ask at each strike, as one broken line, which stays quick for thousands of quotes. */
  const spreadBars = (quotes, scale) => quotes.ask.every((ask, i) => ask === quotes.bid[i]) ? [] : [curve(
    "Bid to ask",
    quotes.strike.flatMap(strike => [strike, strike, null]),
    quotes.strike.flatMap((_, i) => [scale(quotes.bid[i], i), scale(quotes.ask[i], i), null]),
    colours.spread)];

  function smile(element, data, index) {
    const { quotes, curves } = data.expiries[index];
    const traces = [...spreadBars(quotes, vol => vol), curve("Model", curves.strike, curves.impliedVol, colours.model), ...quoteMarkers(quotes, quotes.vol)];
    return drawExpiry(element, data.expiries[index], "Implied vol", traces, percent, { showlegend: true });
  }

  function errors(element, data, index) {
    const { quotes } = data.expiries[index];
    const traces = [...spreadBars(quotes, (vol, i) => 1e4 * (vol - quotes.vol[i])), ...quoteMarkers(quotes, quotes.errorBp)];

    // An axis of at least a basis point keeps an exact fit from looking like a noisy one.
    return drawExpiry(element, data.expiries[index], "Model less quote", traces, { title: "bp of vol", hoverformat: ".2f", autorangeoptions: { include: [-1, 1] } });
  }

  function localVol(element, data, index) {
    const { curves } = data.expiries[index];
    const traces = [curve("Local vol", curves.strike, curves.localVol, colours.local)];
    return drawExpiry(element, data.expiries[index], "Local vol", traces, { ...percent, rangemode: "tozero" });
  }

  function density(element, data, index) {
    const { curves } = data.expiries[index];
    const traces = [curve("Density", curves.strike, curves.density, colours.density, { fill: "tozeroy", fillcolor: `${colours.density}22` })];
    return drawExpiry(element, data.expiries[index], "Density", traces, { rangemode: "tozero" });
  }

  /** Lines that never cross mean that there is no calendar arbitrage. */
  function totalVariance(element, data, index) {
    const traces = data.expiries.map(({ label, expiry, forward, curves }, i) => ({
      name: label,
      mode: "lines",
      x: curves.strike.map(strike => Math.log(strike / forward)),
      y: curves.impliedVol.map(vol => vol * vol * expiry),
      line: i === index ? { color: colours.local, width: 3 } : { color: `hsl(210, 75%, ${72 - 52 * i / data.expiries.length}%)`, width: 1.2 },
    }));
    const spansDecade = Math.max(...traces.at(-1).y) > 10 * Math.min(...traces[0].y);
    const y = { tickformat: ".3~r", hoverformat: ".4~r", ...(spansDecade && { type: "log", dtick: "D2" }) };
    return draw(element, traces, { title: "Total variance by expiry", x: { title: "ln(strike / forward)", zeroline: false }, y });
  }

  /** In three dimensions where the browser can, and otherwise as a map. */
  function surface(element, title, moneyness, times, vols) {
    const trace = { x: moneyness, y: times, z: vols, colorscale: "Viridis", hovertemplate: "%{x:.1%} of the forward<br>%{y:.3f} years<br>%{z:.2%}<extra></extra>" };
    const [x, y] = [{ title: "Strike / forward", ...percent }, { title: "Years", range: [times[0], times.at(-1)] }];
    return hasWebGl
      ? draw(element, [{ ...trace, type: "surface", showscale: false }], {
        title,
        margin: { l: 0, r: 0, t: 0, b: 0 },
        scene: {
          xaxis: axis({ ...x, nticks: 5, autorange: "reversed" }),
          yaxis: axis({ ...y, nticks: 5 }),
          zaxis: axis({ title: "", ...percent, nticks: 6 }),
          aspectratio: { x: 1, y: 1, z: 0.7 },
          camera: { eye: { x: -1.2, y: 1.7, z: 0.75 }, center: { x: 0, y: 0, z: -0.15 } },
        },
      })
      : draw(element, [{ ...trace, type: "heatmap", colorbar: { thickness: 10, tickformat: percent.tickformat } }], { title, x, y });
  }

  const impliedSurface = (element, { grid }) => surface(element, "Implied vol", grid.moneyness, grid.times, grid.impliedVol);

  /** A slice holds from the expiry before it, so it gets a row at each end. */
  function localSurface(element, { grid }) {
    const times = grid.times.flatMap((time, i) => [0.999 * (grid.times[i - 1] ?? 0) + 0.001 * time, time]);
    return surface(element, "Local vol", grid.moneyness, times, grid.localVol.flatMap(row => [row, row]));
  }

  return { colours, draw, smile, errors, localVol, density, totalVariance, impliedSurface, localSurface };
})();
