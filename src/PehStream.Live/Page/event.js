// The latest significant event in strain. /status names it, and /picture is asked only when it is another.

import { chart } from "./chart.js";
import { digits, falseAlarms } from "./format.js";
import { element, show } from "./parts.js";

const FETCH_TIMEOUT_MS = 10_000;

let held = null;
let isFetching = false;
let drawnKey = "";

const keyOf = (run, eventId) => `${run} ${eventId}`;

// A failure needs no handling, as the next poll asks again.
async function fetchPicture(run) {
  isFetching = true;
  const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
  const picture = await fetch("picture", { signal }).then((response) => response.json()).catch(() => null);
  if (picture) held = { key: keyOf(run, picture.event_id), picture };
  isFetching = false;
}

function describe(event) {
  const rate = event.far_is_limit
    ? `under ${falseAlarms(event.far)} (louder than every slide)`
    : `${falseAlarms(event.far)} by all slides so far`;
  const template = event.mass1 === null
    ? "template from a file"
    : `template of ${digits(event.mass1)} and ${digits(event.mass2)} suns, `
      + `spins ${event.spin1z.toFixed(2)} and ${event.spin2z.toFixed(2)}`;
  return `${event.id} · GPS ${event.time.toFixed(3)} · rank ${digits(event.rank)} · false alarms ${rate} · ${template}`;
}

function describePeak(event, ifo) {
  const [snr, chisq] = [event[`snr_${ifo}`], event[`chisq_${ifo}`]];
  if (snr === null) return "no peak";
  return chisq === null ? `SNR ${snr.toFixed(1)}` : `SNR ${snr.toFixed(1)}, reduced χ² ${chisq.toFixed(2)}`;
}

function drawDetector(column, picture, detector) {
  const { from_seconds: from, until_seconds: until, top_sigma: top, scan_hz: [lowHz, highHz] } = picture;
  const time = { min: from, max: until, title: "seconds from the event" };
  const timed = (trace) => trace.map((sigma, i) => [from + ((until - from) * i) / (trace.length - 1), sigma]);

  const strain = chart(column.querySelector(".strain"), time, { min: -top, max: top, title: "whitened strain, σ" }, {});
  strain.line("combined", timed(detector.strain_sigma));
  if (detector.template_sigma.length) strain.line("template", timed(detector.template_sigma));

  const frequency = { min: lowHz, max: highHz, log: true, title: "frequency, Hz" };
  const energy = { min: 0, max: picture.top_energy, colors: picture.colors, title: "energy, noise = 1" };
  chart(column.querySelector(".scan"), time, frequency, energy).image(`data:image/png;base64,${detector.energy_png}`);
}

function draw(event, picture) {
  const columns = picture.detectors.map(({ ifo }) => {
    const column = element("event-detector").content.firstElementChild.cloneNode(true);
    column.querySelector("b").textContent = ifo;
    column.querySelector("span").textContent = describePeak(event, ifo);
    return column;
  });

  // A chart needs its size, so every column must be in place first.
  element("event-detectors").replaceChildren(...columns);
  picture.detectors.forEach((detector, i) => drawDetector(columns[i], picture, detector));
  show("event-band", `whitened strain, ${picture.band_pass_hz.join(" to ")} Hz`);
}

export function showLatestEvent(status) {
  const event = status.network.latest_significant_event;
  const key = event && keyOf(status.run, event.id);
  const hasPicture = event !== null && held?.key === key;
  if (event && !hasPicture && !isFetching) fetchPicture(status.run);

  element("event-panel").hidden = !status.network.has_pictures;
  element("event-pictures").hidden = !hasPicture;
  show("event-note", event ? describe(event) : "none so far");

  // Drawing an image afresh at every poll would make it flicker.
  const sizedKey = `${key} ${innerWidth} ${hasPicture}`;
  if (hasPicture && sizedKey !== drawnKey) draw(event, held.picture);
  drawnKey = sizedKey;
}
