// The parts that a detector's page and a network's share. All text goes in through textContent, never as markup.

import { chart, showMessage } from "./chart.js";
import { TIME_TICKS, count, digits, duration } from "./format.js";
import { perSecond } from "./watch.js";

export const SAMPLE_RATE_HZ = 1024;

export const element = (id) => document.getElementById(id);
export const show = (id, text) => { element(id).textContent = text; };

export function fillTable(id, rows) {
  element(id).replaceChildren(...rows.map(({ cells, kind = "" }) => {
    const row = Object.assign(document.createElement("tr"), { className: kind });
    for (const cell of cells) row.insertCell().append(cell);
    return row;
  }));
}

function describeSearch({ search: kind, bank, configuration: { search } }) {
  if (kind === "none") return "no search";
  if (!bank) return `${search.filter} filter above SNR ${search.threshold}`;
  const templates = bank.templates === 1 ? "1 template" : `${count(bank.templates)} templates`;
  return `${templates}, triggers above ${bank.threshold_on === "snr" ? "SNR" : "reweighted SNR"} ${search.threshold}`;
}

export function showProgress(status) {
  const { configuration: { speed }, live_seconds: live } = status;
  const streamSeconds = status.samples / SAMPLE_RATE_HZ;
  const measured = perSecond((each) => each.samples / SAMPLE_RATE_HZ);

  document.body.classList.toggle("has-bank", status.bank !== null);
  show("summary", `run ${status.run} · ${status.input} · ${describeSearch(status)} · GPS ${status.time.toFixed(0)}`);
  show("live", duration(live));
  show("live-note", [
    status.duration_samples ? `of ${duration(status.duration_samples / SAMPLE_RATE_HZ)}` : "open-ended",
    streamSeconds ? `${((100 * live) / streamSeconds).toFixed(0)}% live` : "",
  ].filter(Boolean).join(", "));
  show("speed", speed !== "max" ? `${speed.toLocaleString("en-US")}×` : measured === null ? "max" : `${count(measured)}×`);
  show("speed-note", speed === "max" ? "as fast as it goes" : `lag ${status.lag_seconds.toFixed(2)} s`);
  if (status.followed) {
    show("speed", "following");
    show("speed-note", `lag ${status.followed.map((input) => `${input.ifo} ${input.lag_seconds.toFixed(0)} s`).join(", ")}`);
  }
}

// The records are [live time, value]. The value's axis reaches from its least to at least its usual.
export function showRecords(status, records, bands, { timeTitle, title, least, usual }) {
  const edges = (kind) => bands.filter((at) => at[kind][1]).map((at) => [at.live_seconds, at[kind][0] ?? 0, at[kind][1]]);
  const end = Math.max(bands.length ? 1e4 : 100, 3 * status.live_seconds);
  const bandTops = edges("combined").filter(([at]) => at <= end).map(([, , high]) => high);
  const loudest = Math.max(usual, ...records.map(([, value]) => value), ...bandTops);
  const plot = chart(
    element("horizon"),
    { min: bands.length ? 10 : 1, max: end, log: true, ticks: TIME_TICKS, title: timeTitle },
    { min: least, max: 1.25 * loudest, log: true, title });

  element("horizon-panel").classList.toggle("has-no-model", !status.has_model);
  plot.band("noise", edges("noise"));
  plot.band("combined", edges("combined"));
  for (const edge of [1, 2]) plot.line("sources", edges("sources").filter((row) => row[edge]).map((row) => [row[0], row[edge]]));
  const heldUntil = (i) => records[i + 1]?.[0] ?? Math.max(records[i][0], status.live_seconds);
  plot.line("record", records.flatMap(([at, value], i) => [[at, value], [heldUntil(i), value]]));
  plot.dots("record", records);
}

// Why a run has no rate yet. Strain waits for its injections, and needs no event.
export const lack = (status) => (status.bank ? "too little data" : "too few events");

export function showRate(estimate, excuse) {
  show("r0", !estimate ? "–" : estimate.low === 0 ? `< ${digits(estimate.high)}` : digits(estimate.r0));
  if (!estimate) show("r0-note", excuse);
  else show("r0-note", estimate.low === 0 ? "95% upper limit" : `${digits(estimate.low)} to ${digits(estimate.high)}`);
}

export function showEstimate(status, { estimates: rows }) {
  const warnings = rows.at(-1)?.warnings ?? [];
  show("estimate-warning", warnings.join(" "));
  element("r0").classList.toggle("doubted", warnings.length > 0);
  const excuse = status.has_model ? `${lack(status)} so far` : "no model for this input";
  if (rows.length < 2) return showMessage(element("estimate"), excuse);

  // A recording has no injected rate.
  const injected = status.input === "simulation" ? Object.values(status.configuration.population)[0].r0 : null;
  show("estimate-note", injected === null ? "90% interval" : "90% interval; dashed: injected");
  const [first, last] = [rows[0].live_seconds, rows.at(-1).live_seconds];
  const plot = chart(
    element("estimate"),
    { min: first, max: 1.1 * last, log: true, ticks: TIME_TICKS, title: status.network ? "coincident time" : "live time" },
    { min: 0, max: 1.8 * Math.max(injected ?? 0, rows.at(-1).high), title: "Gpc⁻³ yr⁻¹" });
  plot.band("combined", rows.map((row) => [row.live_seconds, row.low, row.high]));
  if (injected !== null) plot.line("truth", [[first, injected], [1.1 * last, injected]]);
  plot.line("combined", rows.map((row) => [row.live_seconds, row.r0]));
}

export function showStages(status) {
  fillTable("stages", status.stages.map((stage, i) => {
    const busy = perSecond((each) => each.stages[i]?.busy_seconds ?? 0) ?? 0;
    const meter = Object.assign(document.createElement("meter"), { value: busy });
    return { cells: [stage.name, stage.queue_depth, meter, `${(100 * busy).toFixed(1)}%`] };
  }));
  show("feed-note", status.nats ? `NATS backlog ${count(status.nats.backlog)}` : "");
}
