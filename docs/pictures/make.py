#!/usr/bin/python3
"""Remakes every picture of the manual, in this folder, from the commands that the manual gives.

It needs Chromium, Matplotlib, and in the folder PEHSTREAM_DATA the public files of docs/data.md. It takes some three minutes.
"""

import csv
import io
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

PICTURES = Path(__file__).resolve().parent
TOOL = str(PICTURES.parent.parent / "run.sh")
BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#9AA0A6"
HOUR_SECONDS, DAY_SECONDS = 3600, 86_400


def pehstream(arguments: str) -> str:
    return subprocess.run([TOOL, *shlex.split(arguments)], check=True, stdout=subprocess.PIPE, text=True).stdout


def screenshot(url: str, name: str, width: int, height: int) -> None:
    flags = [
        "--headless",
        "--hide-scrollbars",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--virtual-time-budget=3000",
        f"--user-data-dir={tempfile.mkdtemp(dir='.')}",
        f"--window-size={width},{height}",
        f"--screenshot={PICTURES / name}.png",
    ]
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    subprocess.run(["chromium", *flags, *as_root, url], check=True, capture_output=True, timeout=120)


def report_figures(name: str, *rows: list[str]) -> None:
    """Puts rows of a report's figures, which are all of one width, into one picture."""
    page, width, height = "", 0, 0
    for row in rows:
        drawings = [Path(path).read_text() for path in row]
        sizes = [re.findall(r'viewBox="0 0 (\d+) (\d+)"', drawing)[0] for drawing in drawings]
        page += f'<div style="display: flex">{"".join(drawings)}</div>'
        width = max(width, sum(int(size[0]) for size in sizes))
        height += max(int(size[1]) for size in sizes)

    Path("figure.html").write_text(f'<meta charset="utf-8"><body style="margin: 0">{page}')
    screenshot(Path("figure.html").resolve().as_uri(), name, width, height)


def live_page(name: str, arguments: str, stream_seconds: float) -> None:
    """Starts a run that has no end, and pictures its page once it has searched for a while."""
    command = [TOOL, "run", *shlex.split(arguments), "--listen", "127.0.0.1:0", "--out", name]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
        try:
            assert run.stderr is not None
            url = next(match[0] for line in run.stderr if (match := re.search(r"http://\S+", line)))
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            while json.load(direct.open(f"{url}status"))["samples"] < 1024 * stream_seconds:
                direct.open(f"{url}horizon").close()
                time.sleep(1)
            screenshot(url, name, 1440, 860)
        finally:
            run.terminate()


def horizon(run: str) -> None:
    """The picture that explains the probability event horizon: the triggers, their records, and the model's band."""
    triggers = list(csv.DictReader(io.StringIO(pehstream(f"export {run}"))))
    seconds = np.array([float(trigger["time"]) for trigger in triggers])
    sigma = np.array([float(trigger["amplitude_sigma"]) for trigger in triggers])
    is_record = np.array([trigger["is_record"] == "true" for trigger in triggers])
    is_merger = np.array([trigger["injection_id"] != "" for trigger in triggers])
    band = json.loads(pehstream("rates --json"))["populations"][0]["horizon"]

    figure = Figure(figsize=(8.2, 3.9), layout="constrained")
    axes = figure.subplots()
    edges = [[row["amplitude_sigma"][edge] for row in band] for edge in ("low", "high")]
    axes.fill_between(
        [row["seconds"] for row in band], *edges, color=ORANGE, alpha=0.13, lw=0, label="where the loudest merger should be (90%)"
    )
    # Both kinds are drawn in order of time, so that neither hides the other.
    axes.scatter(seconds, sigma, c=np.where(is_merger, BLUE, GREY), s=6, lw=0)
    axes.plot([], ".", color=GREY, label="false alarms")
    axes.plot([], ".", color=BLUE, label="mergers")
    axes.step([*seconds[is_record], seconds[-1]], [*sigma[is_record], sigma.max()], where="post", color=ORANGE, lw=2)
    axes.plot(seconds[is_record], sigma[is_record], "o-", color=ORANGE, lw=0, label="records: the loudest so far")
    axes.set(xscale="log", yscale="log", xlim=(20, seconds[-1]), ylim=(1.5, 90))
    axes.set(xlabel="time for which the detector has listened", ylabel="amplitude (sigma of the noise)")
    axes.set_xticks([60, HOUR_SECONDS, DAY_SECONDS, 30 * DAY_SECONDS], ["1 minute", "1 hour", "1 day", "30 days"])
    axes.set_yticks([2, 5, 10, 20, 50], ["2", "5", "10", "20", "50"])
    axes.minorticks_off()
    axes.legend(loc="upper left", frameon=False, markerscale=1.5)
    figure.savefig(PICTURES / "horizon.png", dpi=110, metadata={"Software": None})


def tutorial() -> None:
    pehstream("run --listen off --out one")
    horizon("one")
    report_figures("one-detector", ["one/report-figures/snr.svg"])
    glitches = "--set detector.glitch_rate_hz=0.015 --set detector.glitch_min_snr=6.5"
    pehstream(f"run --listen off --duration 30d {glitches} --out glitches")
    report_figures("glitches", ["glitches/report-figures/snr.svg"])
    pehstream("run --listen off --config network --duration 30d --out pair")
    report_figures("network", ["pair/report-figures/counts.svg"])


def guides(data: Path) -> None:
    live_page("live-page", "--config live --speed 20000", stream_seconds=7 * DAY_SECONDS)
    three = "--set network.detectors=H1,L1,V1 --set detector.duty_cycle=0.7"
    live_page("network-page", f"--config network {three} --duration forever --speed 20000", stream_seconds=7 * DAY_SECONDS)

    pehstream("run --listen off --duration 30d --out month")
    report_figures("triggers", ["month/report-figures/triggers.svg"])

    strain = shlex.join(str(path) for path in data.glob("strain/*_LOSC_4_V2-1126259446-32.hdf5"))
    pehstream(f"run --listen off --input {strain} --out gw150914")
    traces = [f"gw150914/report-figures/event-1-{ifo}-strain.svg" for ifo in ("H1", "L1")]
    report_figures("gw150914", traces, [path.replace("strain.svg", "time-frequency.svg") for path in traces])

    catalog = shlex.quote(str(data / "catalogs/gwosc_GWTC_cumulative_2026.csv"))
    pehstream(f"report {catalog} --selection lvk --where mass_2_source>3 --where far<1 --observing-runs O3,O4a,O4b --out c.html")
    report_figures("catalog", ["c-figures/horizon.svg"])

    pehstream("ensemble --level events --runs 100 --out results")
    report_figures("ensemble", ["results/ensemble-figures/estimates-1.svg"])


def main() -> None:
    if "PEHSTREAM_DATA" not in os.environ:
        sys.exit("Set PEHSTREAM_DATA to the folder of public files that docs/data.md describes.")

    data = Path(os.environ["PEHSTREAM_DATA"]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        tutorial()
        guides(data)


if __name__ == "__main__":
    main()
