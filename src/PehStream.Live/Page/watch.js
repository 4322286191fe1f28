// Polls /status and /horizon, and has a page's parts show them.

const POLL_MS = 1000;
const LAGGING_SECONDS = 5;

// Speeds are taken over the last few polls, since a real-time stream moves only every 2 s.
const polls = [];
let horizon = { records: [], bands: [], estimates: [], model_trigger_rate_hz: null, network: null };

export function perSecond(read) {
  const [first, last] = [polls[0], polls.at(-1)];
  return first === last ? null : (1000 * (read(last.status) - read(first.status))) / (last.at - first.at);
}

function showState(state) {
  Object.assign(document.getElementById("state"), { textContent: state, className: state });
  document.body.classList.toggle("stale", state === "offline");
}

function takeStatus(status) {
  if (status.run !== polls[0]?.status.run) polls.length = 0;
  if (polls.length > 10) polls.shift();
  polls.push({ at: performance.now(), status });
  const isLagging = [status, ...status.followed ?? []].some((each) => each.lag_seconds > LAGGING_SECONDS);
  showState(status.state === "running" && isLagging ? "lagging" : status.state);
}

function missStatus() {
  polls.splice(0, polls.length - 1);
  showState("offline");
}

// Each part is called with the newest status and horizon.
export function watch(parts) {
  function render() {
    const status = polls.at(-1)?.status;
    if (status) parts.forEach((part) => part(status, horizon));
  }

  // Each route has its own loop, so that the first fit does not hold up the counters.
  async function poll(route, take, fail) {
    const signal = AbortSignal.timeout(10 * POLL_MS);
    const json = await fetch(route, { signal }).then((response) => response.json()).catch(fail);
    setTimeout(poll, POLL_MS, route, take, fail);
    if (json) {
      take(json);
      render();
    }
  }

  poll("status", takeStatus, missStatus);
  poll("horizon", (json) => { horizon = json; }, () => {});
  addEventListener("resize", render);
}
