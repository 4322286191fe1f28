"""A small fitter of your own: how often triggers are loud, from a feed of JSON lines on standard input.

Usage: pehstream export RUN --follow --format jsonl --marks | python3 fitter.py SNR. It needs only the standard library.
"""

import json
import math
import sys

DAY_SECONDS = 86_400
REPORT_SECONDS = 10 * DAY_SECONDS


def report(loud: int, live_seconds: float) -> None:
    days = live_seconds / DAY_SECONDS
    print(f"{days:3.0f} days: {loud:3} loud triggers, {loud / days:.2f} +- {math.sqrt(loud) / days:.2f} a day", flush=True)


def main(least_snr: float) -> None:
    loud = 0
    live_seconds = reported_seconds = 0.0
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "trigger" and message["snr"] >= least_snr:
            loud += 1
        elif message["type"] == "live":
            # Every trigger of this live time has come, and no later one, so the two make a rate.
            live_seconds = message["live_seconds"]
            if live_seconds >= reported_seconds + REPORT_SECONDS:
                report(loud, live_seconds)
                reported_seconds = live_seconds

    if live_seconds > reported_seconds:
        report(loud, live_seconds)


if __name__ == "__main__":
    main(float(sys.argv[1]))
