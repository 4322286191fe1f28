// Polls /status and /horizon, and shows them. All text goes in through textContent, never as markup.

import { chart, showMessage } from "./chart.js";

const SAMPLE_RATE_HZ = 1024;
const POLL_MS = 1000;
const LAGGING_SECONDS = 5;
const [MINUTE, HOUR, DAY, YEAR] = [60, 3600, 86400, 31557600];
const TIME_TICKS = [
  [1, "1 s"], [10, "10 s"], [MINUTE, "1 min"], [10 * MINUTE, "10 min"], [HOUR, "1 h"], [6 * HOUR, "6 h"], [DAY, "1 d"],
  [7 * DAY, "7 d"], [30 * DAY, "30 d"], [120 * DAY, "120 d"], [YEAR, "1 y"], [10 * YEAR, "10 y"], [100 * YEAR, "100 y"],
];

const element = (id) => document.getElementById(id);
const show = (id, text) => { element(id).textContent = text; };
const count = (value) => Math.round(value).toLocaleString("en-US");
const digits = (value) => (value >= 1000 ? count(value) : value.toPrecision(3));

// Speeds are taken over the last few polls, since a real-time stream moves only every 2 s.
const polls = [];
let horizon = { records: [], bands: [], estimates: [], model_trigger_rate_hz: null };

function duration(seconds) {
  const [unit, name] = [[YEAR, "y"], [DAY, "d"], [HOUR, "h"], [MINUTE, "min"]].find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${(seconds / unit).toFixed(unit === 1 ? 0 : 1)} ${name}`;
}

function perSecond(read) {
  const [first, last] = [polls[0], polls.at(-1)];
  return first === last ? null : (1000 * (read(last.status) - read(first.status))) / (last.at - first.at);
}

function showState(state) {
  show("state", state);
  element("state").className = state;
  document.body.classList.toggle("stale", state === "offline");
}

function showTiles(status) {
  const { configuration: { detector, search, speed }, live_seconds: live } = status;
  const streamSeconds = status.samples / SAMPLE_RATE_HZ;
  const measured = perSecond((each) => each.samples / SAMPLE_RATE_HZ);
  const model = horizon.model_trigger_rate_hz;
  const estimate = horizon.estimates.at(-1);

  show("ifo", detector.ifo);
  const filter = `${search.filter} filter above SNR ${search.threshold}`;
  show("summary", `run ${status.run} · ${status.input} · ${filter} · GPS ${status.time.toFixed(0)}`);
  show("live", duration(live));
  show("live-note", [
    status.duration_samples ? `of ${duration(status.duration_samples / SAMPLE_RATE_HZ)}` : "open-ended",
    streamSeconds ? `${((100 * live) / streamSeconds).toFixed(0)}% live` : "",
  ].filter(Boolean).join(", "));
  show("triggers", count(status.triggers));
  show("triggers-note", status.input === "simulation" ? `${count(status.matched)} are injections` : "");
  show("rate", live ? `${digits((HOUR * status.triggers) / live)} /h` : "–");
  show("rate-note", model === null ? "" : `the model has ${digits(HOUR * model)} /h`);
  show("record", status.records ? `${digits(status.record_amplitude_sigma)} σ` : "–");
  show("record-note", `${status.records} set so far`);
  show("r0", !estimate ? "–" : estimate.low === 0 ? `< ${digits(estimate.high)}` : digits(estimate.r0));
  if (!estimate) show("r0-note", model === null ? "" : "too few events");
  else show("r0-note", estimate.low === 0 ? "95% upper limit" : `${digits(estimate.low)} to ${digits(estimate.high)}`);
  show("speed", speed !== "max" ? `${speed.toLocaleString("en-US")}×` : measured === null ? "max" : `${count(measured)}×`);
  show("speed-note", speed === "max" ? "as fast as it goes" : `lag ${status.lag_seconds.toFixed(2)} s`);
}

function showHorizon(status) {
  const records = horizon.records.map((record) => [record.live_seconds, record.amplitude_sigma]);
  const edges = (kind) => horizon.bands.filter((at) => at[kind][1]).map((at) => [at.live_seconds, at[kind][0] ?? 0, at[kind][1]]);
  const end = horizon.bands.length ? Math.max(1e4, 3 * status.live_seconds) : Math.max(100, 3 * status.live_seconds);
  const bandTops = edges("combined").filter(([at]) => at <= end).map(([, , high]) => high);
  const loudest = Math.max(6, ...records.map(([, sigma]) => sigma), ...bandTops);
  const plot = chart(
    element("horizon"),
    { min: horizon.bands.length ? 10 : 1, max: end, log: true, ticks: TIME_TICKS, title: "live time" },
    { min: 1.5, max: 1.25 * loudest, log: true, title: "amplitude, σ" });

  plot.band("noise", edges("noise"));
  plot.band("combined", edges("combined"));
  for (const edge of [1, 2]) plot.line("sources", edges("sources").filter((row) => row[edge]).map((row) => [row[0], row[edge]]));
  const heldUntil = (i) => records[i + 1]?.[0] ?? Math.max(records[i][0], status.live_seconds);
  plot.line("record", records.flatMap(([at, sigma], i) => [[at, sigma], [heldUntil(i), sigma]]));
  plot.dots("record", records);
}

function showWaveform({ waveform }) {
  if (!waveform) return showMessage(element("waveform"), "waiting for a trigger");
  const { trigger, start, samples_sigma: samples } = waveform;
  const ms = (gps) => 1000 * (gps - trigger.time);
  const [min, max] = [Math.min(-3, ...samples) - 0.3, 1.1 * Math.max(4, ...samples)];
  const time = { min: -63, max: 63, title: "ms from the peak (shaded: the filter's window)" };
  const plot = chart(element("waveform"), time, { min, max, title: "amplitude, σ" });
  plot.band("combined", [[ms(trigger.tstart), min, max], [ms(trigger.tend), min, max]]);
  plot.line("combined", samples.map((sigma, i) => [ms(start) + (1000 * i) / SAMPLE_RATE_HZ, sigma]));
  plot.dots("record", [[0, trigger.amplitude_sigma]]);
  show("waveform-note", `${trigger.id}, SNR ${trigger.snr.toFixed(2)}`);
}

function showEstimate(status) {
  const rows = horizon.estimates;
  const warnings = rows.at(-1)?.warnings ?? [];
  show("estimate-warning", warnings.join(" "));
  element("r0").classList.toggle("doubted", warnings.length > 0);
  const excuse = status.input === "simulation" ? "too few events so far" : "no model for this input";
  if (rows.length < 2) return showMessage(element("estimate"), excuse);
  const injected = Object.values(status.configuration.population)[0].r0;
  const [first, last] = [rows[0].live_seconds, rows.at(-1).live_seconds];
  const plot = chart(
    element("estimate"),
    { min: first, max: 1.1 * last, log: true, ticks: TIME_TICKS, title: "live time" },
    { min: 0, max: 1.8 * Math.max(injected, rows.at(-1).high), title: "Gpc⁻³ yr⁻¹" });
  plot.band("combined", rows.map((row) => [row.live_seconds, row.low, row.high]));
  plot.line("truth", [[first, injected], [1.1 * last, injected]]);
  plot.line("combined", rows.map((row) => [row.live_seconds, row.r0]));
}

function fillTable(id, rows) {
  element(id).replaceChildren(...rows.map(({ cells, kind = "" }) => {
    const row = Object.assign(document.createElement("tr"), { className: kind });
    for (const cell of cells) row.insertCell().append(cell);
    return row;
  }));
}

function showTables(status) {
  const origin = (trigger) => (status.input !== "simulation" ? "–" : trigger.injection_id === null ? "noise" : "injection");
  fillTable("recent", status.recent_triggers.slice(-7).reverse().map((trigger) => ({
    kind: trigger.is_record ? "is-record" : "",
    cells: [trigger.id, trigger.time.toFixed(3), trigger.snr.toFixed(2), trigger.amplitude_sigma.toFixed(2), origin(trigger)],
  })));
  fillTable("stages", status.stages.map((stage, i) => {
    const busy = perSecond((each) => each.stages[i]?.busy_seconds ?? 0) ?? 0;
    const meter = Object.assign(document.createElement("meter"), { value: busy });
    return { cells: [stage.name, stage.queue_depth, meter, `${(100 * busy).toFixed(1)}%`] };
  }));
  show("feed-note", status.nats ? `NATS backlog ${count(status.nats.backlog)}` : "");
}

function render() {
  const status = polls.at(-1)?.status;
  if (status) [showTiles, showTables, showHorizon, showWaveform, showEstimate].forEach((part) => part(status));
}

// Each route has its own loop, so that the first fit does not hold up the counters.
async function poll(route, take, fail) {
  const json = await fetch(route, { signal: AbortSignal.timeout(10 * POLL_MS) }).then((response) => response.json()).catch(fail);
  setTimeout(poll, POLL_MS, route, take, fail);
  if (json) {
    take(json);
    render();
  }
}

poll("status", (status) => {
  if (status.run !== polls[0]?.status.run) polls.length = 0;
  if (polls.length > 10) polls.shift();
  polls.push({ at: performance.now(), status });
  showState(status.state === "running" && status.lag_seconds > LAGGING_SECONDS ? "lagging" : status.state);
}, () => {
  polls.splice(0, polls.length - 1);
  showState("offline");
});
poll("horizon", (json) => { horizon = json; }, () => {});
addEventListener("resize", render);
