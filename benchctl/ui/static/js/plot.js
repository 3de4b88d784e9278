// Drawing the server's chart descriptions with Plotly. Nothing here knows what a curve means.

import { complain, fill, h } from "./dom.js";
import { ROOT } from "./server.js";

const INK = "#566273";
const GRID = "#e9edf1";
const CONFIG = {
  displaylogo: false,
  showTips: false,
  doubleClick: false,
  modeBarButtons: [["zoom2d", "pan2d", "toImage"]],
  toImageButtonOptions: { scale: 2 },
};

const loaded = new Promise((resolve) => {
  document.head.append(h("script", { src: new URL("plotly.js", ROOT), onload: resolve }));
});

/** Plotly reads some markup in labels, and a sample's name is not markup. */
const plain = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const titled = ({ label, unit }) => plain(unit ? `${label} (${unit})` : label);

class Plot {
  constructor() {
    this.caption = h("figcaption");
    this.canvas = h("div.canvas");
    this.element = h("figure.plot", this.caption, h("div.frame", this.canvas));
    this.resets = 0;
    this.sizes = new ResizeObserver(() => this.resize());
    this.sizes.observe(this.canvas);
  }

  /** `detail(window)`, if given, fetches more points for a part of a thinned chart. */
  async show(chart, detail) {
    const same = this.whole?.name === chart.name;
    Object.assign(this, { whole: chart, detail, window: same ? this.window : null });
    this.resets += !same;
    this.caption.textContent = chart.title;
    await this.refine();
  }

  async refine() {
    const { whole, window } = this;
    const chart = window && whole.thinned && this.detail ? await this.detail(window) : whole;
    await loaded;
    if (whole !== this.whole || window !== this.window) return;
    const first = !this.canvas.on;
    const layout = { ...layoutOf(chart), ...this.size(), uirevision: this.resets };
    await Plotly.react(this.canvas, tracesOf(chart), layout, CONFIG);
    if (first) this.listen();
  }

  listen() {
    this.canvas.on("plotly_relayout", (change) => {
      if (!("xaxis.range[0]" in change) || !this.whole.thinned || this.whole.grid) return;
      const ends = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      this.window = this.whole.x.log ? ends.map((end) => 10 ** end) : ends;
      this.refine().catch(complain);
    });
    this.canvas.on("plotly_doubleclick", () => {
      this.window = null;
      this.resets += 1;
      this.refine();
    });
  }

  size() {
    return { width: this.canvas.clientWidth || 400, height: this.canvas.clientHeight || 300 };
  }

  resize() {
    const [now, drawn] = [this.size(), this.canvas.layout];
    const differs = drawn && (now.width !== drawn.width || now.height !== drawn.height);
    if (differs && this.canvas.clientWidth) Plotly.relayout(this.canvas, now);
  }

  discard() {
    this.whole = null;
    this.sizes.disconnect();
    if (this.canvas.on) Plotly.purge(this.canvas);
  }
}

/** A grid of plots. A chart that is shown again keeps its zoom. */
export class Plots {
  element = h("div.plots");
  #plots = [];

  async show(charts, detail) {
    for (const plot of this.#plots.splice(charts.length)) plot.discard();
    while (this.#plots.length < charts.length) this.#plots.push(new Plot());
    if (this.element.children.length !== charts.length)
      fill(
        this.element,
        this.#plots.map((one) => one.element),
      );
    await Promise.all(
      charts.map((chart, at) =>
        this.#plots[at].show(chart, detail && ((window) => detail(at, window))),
      ),
    );
  }
}

function tracesOf(chart) {
  const under = [...(chart.map ? [mapTrace(chart.map)] : []), ...(chart.grid ?? []).map(gridTrace)];
  // A click in the legend hides a curve together with its band.
  const each = (trace) =>
    chart.series.map((one, at) => ({ ...trace(one, chart), legendgroup: `${at}` }));
  const banded = (_, at) => chart.series[at].half_width && chart.series[at].style !== "points";
  return [...under, ...each(bandTrace).filter(banded), ...each(curveTrace)];
}

function curveTrace(series, chart) {
  const color = chart.map ? "#000" : series.colour;
  const trace = {
    name: plain(series.label),
    x: series.x,
    y: series.y,
    mode: series.style === "points" ? "markers" : "lines",
    line: {
      color,
      width: series.style === "dashed" ? 1.7 : 1.4,
      dash: series.style === "dashed" ? "5px,4px" : "solid",
    },
    marker: { color, size: 7 },
    hovertemplate: chart.x.unit ? "%{y:.5~g}" : "%{x:.5~g}, %{y:.5~g}",
  };
  if (series.half_width) {
    trace.customdata = series.half_width;
    trace.hovertemplate += " ± %{customdata:.2g} (95 %)";
    if (chart.series.every((one) => one === series || !one.half_width))
      trace.hovertemplate += "<extra></extra>";
    if (series.style === "points")
      trace.error_y = { array: series.half_width, thickness: 1, color };
  }
  if (series.frequency) {
    trace.customdata = series.frequency;
    trace.hovertemplate = `%{customdata:.5~g} ${series.frequency_unit}<br>%{x:.4f} %{y:+.4f}j`;
  }
  return trace;
}

/** One closed outline for each stretch that has values, so that a gap stays a gap. */
function bandTrace({ x, y, half_width: half, colour }) {
  const outline = { x: [], y: [] };
  let stretch = [];
  for (let at = 0; at <= x.length; at++) {
    if (y[at] != null && half?.[at] != null) stretch.push(at);
    else if (stretch.length) {
      const back = [...stretch].reverse();
      outline.x.push(...stretch.map((i) => x[i]), ...back.map((i) => x[i]), null);
      outline.y.push(
        ...stretch.map((i) => y[i] + half[i]),
        ...back.map((i) => y[i] - half[i]),
        null,
      );
      stretch = [];
    }
  }
  return {
    ...outline,
    mode: "none",
    fill: "toself",
    fillcolor: `${colour}29`,
    hoverinfo: "skip",
    showlegend: false,
  };
}

function gridTrace({ label, x, y }, at) {
  return {
    x,
    y,
    mode: "lines+text",
    text: [label],
    textposition: `${y[0] < -0.01 ? "bottom" : "top"} ${y[0] && x[0] < -0.01 ? "left" : "right"}`,
    textfont: { size: 10, color: "#7c8796" },
    line: { width: 1, color: at ? "#dbe1e8" : "#7c8796", shape: "spline" },
    hoverinfo: "skip",
    showlegend: false,
  };
}

function mapTrace({ label, x, y, values, signed }) {
  return {
    type: "heatmap",
    x,
    y,
    z: values,
    colorscale: signed ? "RdBu" : "YlOrRd",
    reversescale: !signed,
    ...(signed && { zmid: 0 }),
    colorbar: { title: { text: plain(label), side: "right" }, thickness: 12, outlinewidth: 0 },
    hovertemplate: "%{x:.4~g}, %{y:.4~g}: %{z:.4~g}<extra></extra>",
  };
}

function layoutOf(chart) {
  const { fontFamily, fontSize } = getComputedStyle(document.body);
  const axis = (about) => ({
    title: { text: titled(about), standoff: 6 },
    automargin: true,
    gridcolor: GRID,
    linecolor: "#bfc8d3",
    showline: true,
    zeroline: false,
    exponentformat: "e",
    minexponent: 5,
  });
  const shade = ([x0, x1], at) => ({
    type: "rect",
    x0,
    x1,
    y0: 0,
    y1: 1,
    yref: "paper",
    layer: "below",
    fillcolor: "#f7e6c0",
    line: { width: 1, color: "#f7e6c0" },
    name: chart.shaded_label,
    showlegend: at === 0,
  });
  const layout = {
    font: { family: fontFamily, size: 0.86 * parseFloat(fontSize), color: INK },
    margin: { l: 56, r: 12, t: 28, b: 42 },
    separators: ".",
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", tracegroupgap: 0, bgcolor: "#fff0" },
    modebar: { bgcolor: "#fffc", color: "#9fb0c4", activecolor: "#0b6fae" },
    hovermode: chart.x.unit && !chart.map ? "x unified" : "closest",
    hoverlabel: { namelength: 40 },
    shapes: chart.shaded.map(shade),
    xaxis: {
      ...axis(chart.x),
      type: chart.x.log ? "log" : "linear",
      unifiedhovertitle: { text: `%{x:.6~g} ${chart.x.unit}` },
      spikethickness: 1,
      spikecolor: INK,
    },
    yaxis: { ...axis(chart.y), ...(!chart.map && chart.y.range && { range: [...chart.y.range] }) },
  };
  if (chart.map?.aspect) {
    Object.assign(layout.yaxis, {
      scaleanchor: "x",
      scaleratio: chart.map.aspect,
      constrain: "domain",
    });
    layout.xaxis.constrain = "domain";
  }
  if (chart.grid) {
    layout.xaxis = { visible: false, range: [-1.15, 1.15] };
    layout.yaxis = { visible: false, range: [-1.15, 1.15], scaleanchor: "x" };
    layout.margin = { l: 8, r: 8, t: 28, b: 4 };
  }
  return layout;
}
