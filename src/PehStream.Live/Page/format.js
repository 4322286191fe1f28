// Numbers and times as the pages write them.

export const [MINUTE, HOUR, DAY, YEAR] = [60, 3600, 86400, 31557600];
export const TIME_TICKS = [
  [1, "1 s"], [10, "10 s"], [MINUTE, "1 min"], [10 * MINUTE, "10 min"], [HOUR, "1 h"], [6 * HOUR, "6 h"], [DAY, "1 d"],
  [7 * DAY, "7 d"], [30 * DAY, "30 d"], [120 * DAY, "120 d"], [YEAR, "1 y"], [10 * YEAR, "10 y"], [100 * YEAR, "100 y"],
];

export const count = (value) => Math.round(value).toLocaleString("en-US");
export const digits = (value) => (value >= 1000 ? count(value) : value.toPrecision(3));

export function duration(seconds) {
  const units = [[YEAR, "y"], [DAY, "d"], [HOUR, "h"], [MINUTE, "min"]];
  const [unit, name] = units.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  const value = seconds / unit;
  return `${unit === 1 ? value.toFixed(0) : value >= 1000 ? count(value) : value.toFixed(1)} ${name}`;
}

export const falseAlarms = (hz) => (hz >= 1 ? `${digits(hz)} Hz` : `1 in ${duration(1 / hz)}`);
export const range = (mpc) => (mpc === null ? "–" : `${digits(mpc)} Mpc`);

// A template from a file of samples has none.
export const masses = (row) => (row.mass1 ? `${digits(row.mass1)}, ${digits(row.mass2)}` : "–");
