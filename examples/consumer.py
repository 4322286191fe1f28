"""Copies a run's triggers from NATS JetStream to a file of JSON lines, each once and in order, until the run ends.

Usage: consumer.py HOST PORT RUN_ID FILE. Kill it at any time: the file is its cursor. It needs only msgpack.
"""

import base64
import json
import socket
import sys
import time
from typing import Any, Iterator

import msgpack


def messages(host: str, port: int, run: str, sequence: int) -> Iterator[tuple[int, dict[str, Any], bool]]:
    """Each message from a sequence number on, and whether it is the last so far. Waits out a broker that is away."""
    while True:
        try:
            with socket.create_connection((host, port), timeout=2) as connection, connection.makefile("rb") as replies:

                def fetch(number: int) -> Any:
                    request = json.dumps({"seq": number})
                    subject = f"$JS.API.STREAM.MSG.GET.PEHSTREAM_{run}"
                    connection.sendall(f"PUB {subject} {inbox} {len(request)}\r\n{request}\r\n".encode())
                    while not (line := replies.readline()).startswith(b"MSG"):
                        connection.sendall(b"PONG\r\n")
                        if not line:
                            raise ConnectionError
                    reply = json.loads(replies.readline())
                    if reply.get("error", {}).get("code", 404) != 404:
                        raise ConnectionError
                    return reply.get("message")

                inbox = f"_INBOX.{time.time_ns()}"
                connection.sendall(f'CONNECT {{"verbose":false}}\r\nSUB {inbox} 1\r\n'.encode())
                while stored := fetch(sequence):
                    message = msgpack.unpackb(base64.b64decode(stored["data"]))
                    yield sequence, message, message["type"] == "end" and not fetch(sequence + 1)
                    sequence += 1
        except (OSError, ValueError):
            pass
        time.sleep(0.2)


def main(host: str, port: str, run: str, path: str) -> None:
    with open(path, "ab+", buffering=0) as output:
        output.seek(0)
        lines = [line for line in output.read().splitlines(keepends=True) if line.endswith(b"\n")]
        output.truncate(sum(map(len, lines)))
        last = json.loads(lines[-1]) if lines else {"sequence": 0, "id": 0}

        # A stream that was lost and published again has other sequence numbers, so after a gap in the ids, start over.
        for start in (last["sequence"] + 1, 1):
            for sequence, message, is_end in messages(host, int(port), run, start):
                if message["type"] == "run" and message["wire_version"] != 1:
                    sys.exit(f"Wire version {message['wire_version']} is unknown.")
                if (message["id"] - 1 if message["type"] == "trigger" else message.get("triggers", 0)) > last["id"]:
                    break
                if message["type"] == "trigger" and message["id"] > last["id"]:
                    last = {"sequence": sequence, **message}
                    output.write(json.dumps(last).encode() + b"\n")
                if is_end:
                    return
        sys.exit(f"The stream lacks the triggers after id {last['id']}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
