// A small SVG chart: two axes, lines, bands, dots and an image. It is drawn afresh at its element's size each time.

const SVG = "http://www.w3.org/2000/svg";

function add(parent, name, attributes, text) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function linearTicks(min, max) {
  const rough = (max - min) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= rough) * power;
  const ticks = [];
  for (let i = Math.ceil(min / step); i * step <= max; i++) ticks.push(i * step);
  return ticks;
}

function logTicks(min, max) {
  const factors = max / min > 500 ? [1] : max / min > 20 ? [1, 2, 5] : [1, 2, 3, 5, 7];
  const ticks = [];
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  return ticks;
}

// The axis's ticks as [value, label], without those that would crowd the one before.
function visibleTicks(axis, toPixel, gap) {
  const label = (value) => [value, String(Number(value.toPrecision(6)))];
  const ticks = axis.ticks ?? (axis.log ? logTicks : linearTicks)(axis.min, axis.max).map(label);
  let last = Infinity;
  return ticks.filter(([value]) => {
    if (value < axis.min || value > axis.max || Math.abs(toPixel(value) - last) < gap) return false;
    last = toPixel(value);
    return true;
  });
}

function scale({ min, max, log }, from, to) {
  const warp = log ? (value) => Math.log(Math.max(value, min / 1e3)) : (value) => value;
  return (value) => from + ((to - from) * (warp(value) - warp(min))) / (warp(max) - warp(min));
}

export function showMessage(svg, text) {
  svg.replaceChildren();
  add(svg, "text", { x: "50%", y: "50%", "text-anchor": "middle" }, text);
}

function drawColorScale(svg, axis, { left, top, bottom, em }) {
  const y = scale(axis, bottom, top);
  const step = (bottom - top) / axis.colors.length;
  axis.colors.forEach((fill, i) => {
    const box = { x: left, y: bottom - (i + 1) * step, width: 0.7 * em, height: step };
    add(svg, "rect", { ...box, fill, "shape-rendering": "crispEdges" });
  });
  for (const [value, label] of visibleTicks(axis, y, 1.1 * em)) add(svg, "text", { x: left + em, y: y(value) + 0.3 * em }, label);
  const upright = `translate(${left + 4 * em} ${(top + bottom) / 2}) rotate(-90)`;
  add(svg, "text", { transform: upright, "text-anchor": "middle" }, axis.title);
}

// A colour axis without colours only keeps its room, so that the chart lines up with one that has them.
export function chart(svg, xAxis, yAxis, colorAxis) {
  const { width, height } = svg.getBoundingClientRect();
  const em = parseFloat(getComputedStyle(svg).fontSize);
  const [left, right, top, bottom] = [3.8 * em, width - (colorAxis ? 4.8 : 0.8) * em, 0.5 * em, height - 2.5 * em];
  const x = scale(xAxis, left, right);
  const y = scale(yAxis, bottom, top);

  svg.replaceChildren();
  for (const [value, label] of visibleTicks(xAxis, x, 3.4 * em)) {
    add(svg, "line", { class: "grid", x1: x(value), x2: x(value), y1: top, y2: bottom });
    add(svg, "text", { x: x(value), y: bottom + 1.1 * em, "text-anchor": "middle" }, label);
  }
  for (const [value, label] of visibleTicks(yAxis, y, 1.1 * em)) {
    add(svg, "line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) });
    add(svg, "text", { x: left - 0.4 * em, y: y(value) + 0.3 * em, "text-anchor": "end" }, label);
  }
  add(svg, "text", { x: (left + right) / 2, y: height - 0.2 * em, "text-anchor": "middle" }, xAxis.title);
  const upright = `translate(${0.8 * em} ${(top + bottom) / 2}) rotate(-90)`;
  add(svg, "text", { transform: upright, "text-anchor": "middle" }, yAxis.title);
  if (colorAxis?.colors) drawColorScale(svg, colorAxis, { left: right + 0.5 * em, top, bottom, em });

  // An inner svg clips whatever leaves the axes.
  const size = { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
  const area = add(svg, "svg", { ...size, viewBox: Object.values(size).join(" ") });
  const pixels = (points) => points.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
  return {
    image: (href) => add(area, "image", { ...size, href, preserveAspectRatio: "none" }),
    line: (kind, points) => add(area, "polyline", { class: `line ${kind}`, points: pixels(points) }),
    band: (kind, rows) => {
      const outline = [...rows.map(([at, low]) => [at, low]), ...rows.map(([at, , high]) => [at, high]).reverse()];
      add(area, "polygon", { class: `band ${kind}`, points: pixels(outline) });
    },
    dots: (kind, points) => {
      for (const [a, b] of points) add(area, "circle", { class: `dot ${kind}`, cx: x(a), cy: y(b), r: 0.26 * em });
    },
  };
}
