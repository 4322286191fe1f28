// The page of a lone detector.

import { chart, showMessage } from "./chart.js";
import { HOUR, count, digits, masses, range } from "./format.js";
import {
  SAMPLE_RATE_HZ, element, fillTable, lack, show, showEstimate, showProgress, showRate, showRecords, showStages,
} from "./parts.js";
import { watch } from "./watch.js";

// The amplitude of a bank's trigger is its SNR.
const describeRecord = ({ bank, record_amplitude_sigma: record }) => (bank ? `SNR ${digits(record)}` : `${digits(record)} σ`);

function showTiles(status, horizon) {
  const live = status.live_seconds;
  const model = horizon.model_trigger_rate_hz;

  show("ifo", status.configuration.detector.ifo);
  show("triggers", count(status.triggers));
  show("triggers-note", status.has_injections ? `${count(status.matched)} are injections` : "");
  show("rate", live ? `${digits((HOUR * status.triggers) / live)} /h` : "–");
  show("rate-note", model === null ? "" : `the model has ${digits(HOUR * model)} /h`);
  show("range", status.bank ? range(status.bank.ranges_mpc[status.configuration.detector.ifo]) : "");
  show("record", status.records ? describeRecord(status) : "–");
  show("record-note", `${status.records} set so far`);
  showRate(horizon.estimates.at(-1), model === null ? "" : lack(status));
}

function showHorizon(status, horizon) {
  const records = horizon.records.map((record) => [record.live_seconds, record.amplitude_sigma]);
  const title = status.bank ? "SNR" : "amplitude, σ";
  showRecords(status, records, horizon.bands, { timeTitle: "live time", title, least: 1.5, usual: 6 });
}

function showWaveform({ waveform, bank }) {
  if (!waveform) return showMessage(element("waveform"), "waiting for a trigger");
  const { trigger, start, samples_sigma: samples } = waveform;
  const ms = (gps) => 1000 * (gps - trigger.time);
  const [min, max] = [Math.min(-3, ...samples) - 0.3, 1.1 * Math.max(4, ...samples)];
  const timeTitle = bank ? "ms from the trigger" : "ms from the peak (shaded: the filter's window)";
  const title = bank ? "whitened strain, σ" : "amplitude, σ";
  const plot = chart(element("waveform"), { min: -63, max: 63, title: timeTitle }, { min, max, title });
  if (!bank) plot.band("combined", [[ms(trigger.tstart), min, max], [ms(trigger.tend), min, max]]);
  plot.line("combined", samples.map((sigma, i) => [ms(start) + (1000 * i) / SAMPLE_RATE_HZ, sigma]));
  if (!bank) plot.dots("record", [[0, trigger.amplitude_sigma]]);
  show("waveform-note", `${trigger.id}, SNR ${trigger.snr.toFixed(2)}`);
}

function showTriggers(status) {
  const unmatched = status.input === "simulation" ? "noise" : "–";
  const origin = (trigger) => (trigger.injection_id === null ? unmatched : "injection");
  const details = (trigger) =>
    (status.bank ? [trigger.chisq?.toFixed(2) ?? "–", masses(trigger)] : [trigger.amplitude_sigma.toFixed(2)]);
  fillTable("recent", status.recent_triggers.slice(-7).reverse().map((trigger) => ({
    kind: trigger.is_record ? "is-record" : "",
    cells: [trigger.id, trigger.time.toFixed(3), trigger.snr.toFixed(2), ...details(trigger), origin(trigger)],
  })));
}

watch([showProgress, showTiles, showTriggers, showStages, showHorizon, showWaveform, showEstimate]);
