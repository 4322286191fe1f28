// The page of a network.

import { chart, showMessage } from "./chart.js";
import { showLatestEvent } from "./event.js";
import { TIME_TICKS, YEAR, count, digits, duration, falseAlarms, masses, range } from "./format.js";
import {
  SAMPLE_RATE_HZ, element, fillTable, lack, show, showEstimate, showProgress, showRate, showRecords, showStages,
} from "./parts.js";
import { watch } from "./watch.js";

// The slides reach far beyond any run's own length.
const IFAR_TICKS = [
  ...TIME_TICKS, [1e3 * YEAR, "1,000 y"], [1e4 * YEAR, "10⁴ y"], [1e5 * YEAR, "10⁵ y"], [1e6 * YEAR, "10⁶ y"],
];

// The axis of counts reaches below 1, and further if that is what it takes to show the accidents.
const LEAST_COUNT = 0.3;

function showTiles(status, horizon) {
  const { network } = status;
  show("ifo", network.detectors.map((detector) => detector.ifo).join(" "));
  show("events", count(status.events));
  show("events-note", `${count(network.significant_events)} rarer than 1 in 30 d`);
  show("background", duration(status.background_seconds));
  show("background-note", "of time slides");
  show("record", network.records ? digits(network.record_rank) : "–");
  show("record-note", `${network.records} set so far`);
  showRate(horizon.estimates.at(-1), horizon.network?.bands.length > 0 ? lack(status) : "");
}

function showDetectors(status) {
  const streamSeconds = status.samples / SAMPLE_RATE_HZ;
  fillTable("detectors", status.network.detectors.map((detector) => ({
    kind: detector.locked ? "is-locked" : "is-down",
    cells: [
      detector.ifo,
      detector.locked ? "in lock" : "down",
      ...(status.bank ? [range(status.bank.ranges_mpc[detector.ifo])] : []),
      duration(detector.live_seconds),
      streamSeconds ? `${((100 * detector.live_seconds) / streamSeconds).toFixed(0)}%` : "–",
      count(detector.triggers),
    ],
  })));
}

function showEvents(status) {
  const snrs = (event) => event.ifos.split(",").map((ifo) => event[`snr_${ifo}`].toFixed(1)).join(", ");
  const unmatched = status.input === "simulation" ? "accident" : "–";
  const origin = (event) => (event.injection_id === null ? unmatched : "merger");
  fillTable("recent", status.network.recent_events.toReversed().map((event) => ({
    kind: event.is_record ? "is-record" : "",
    cells: [
      event.id,
      event.time.toFixed(3),
      event.ifos,
      snrs(event),
      ...(status.bank ? [masses(event)] : []),
      event.rank.toFixed(2),
      falseAlarms(event.far),
      origin(event),
    ],
  })));
}

function showHorizon(status, { network }) {
  const records = network?.records.map((record) => [record.live_seconds, record.rank]) ?? [];
  const { threshold } = status.configuration.search;

  // No event of pulses ranks below the triggers' threshold. A bank's rank is no SNR, and its first record can be lower.
  const least = 0.9 * Math.min(threshold, ...records.map(([, rank]) => rank));
  const title = status.network.has_pictures ? "rank, a log likelihood ratio" : "rank";
  const axes = { timeTitle: "coincident time", title, least, usual: 1.5 * threshold };
  showRecords(status, records, network?.bands ?? [], axes);
}

function showIfar(_, { network }) {
  const rows = network?.ifar ?? [];
  if (!rows.length) return showMessage(element("ifar"), "waiting for time slides");
  const [first] = rows;
  const last = rows.findLast((row) => row.events > 0 || row.high > 0) ?? rows.at(-1);
  const least = Math.min(LEAST_COUNT, first.expected / 10);
  const plot = chart(
    element("ifar"),
    { min: first.ifar_seconds, max: 2 * last.ifar_seconds, log: true, ticks: IFAR_TICKS, title: "inverse false-alarm rate" },
    { min: least, max: 2 * Math.max(5, first.events, first.high), log: true, title: "events at least this rare" });

  // A count holds until the next point.
  const steps = (read) => rows.flatMap((row, i) => [row, rows[i + 1] ?? row].map((at) => [at.ifar_seconds, ...read(row)]));
  plot.band("noise", steps((row) => [row.low, row.high]));
  plot.line("truth", rows.map((row) => [row.ifar_seconds, row.expected]));
  plot.line("record", steps((row) => [row.events]));
}

watch([showProgress, showTiles, showLatestEvent, showDetectors, showEvents, showStages, showHorizon, showIfar, showEstimate]);
