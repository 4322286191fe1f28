"""Copies a run's triggers from NATS JetStream to a file of JSON lines, each once and in order, until the run ends.

Usage: consumer.py HOST PORT RUN_ID FILE. Kill it at any time: the file is its cursor. It needs only msgpack.
If a size limit has dropped triggers from the stream, it names them on standard error and carries on.
"""

import base64
import json
import socket
import sys
import time
from typing import Any, Iterator

import msgpack

Message = dict[str, Any]
BATCH = 256
NO_SUCH_MESSAGE = 10037


class Stream:
    """One connection to a run's stream. Any trouble with it is an OSError or a ValueError."""

    def __init__(self, connection: socket.socket, run: str) -> None:
        self.connection, self.replies = connection, connection.makefile("rb")
        self.name, self.inbox = f"PEHSTREAM_{run}", f"_INBOX.{time.time_ns()}"
        connection.sendall(f'CONNECT {{"verbose":false}}\r\nSUB {self.inbox} 1\r\n'.encode())

    def ask(self, topic: str, request: str = "") -> Any:
        subject = f"$JS.API.STREAM.{topic}.{self.name}"
        self.connection.sendall(f"PUB {subject} {self.inbox} {len(request)}\r\n{request}\r\n".encode())
        while not (line := self.replies.readline()).startswith(b"MSG"):
            if not line:
                raise ConnectionError
            self.connection.sendall(b"PONG\r\n")
        reply = json.loads(self.replies.readline())
        if "error" in reply and reply["error"].get("err_code") != NO_SUCH_MESSAGE:
            raise ConnectionError(reply["error"])
        return reply

    def get(self, sequence: int) -> Message | None:
        stored = self.ask("MSG.GET", json.dumps({"seq": sequence})).get("message")
        return {"sequence": sequence, **msgpack.unpackb(base64.b64decode(stored["data"]))} if stored else None


def messages(host: str, port: int, run: str, last: Message) -> Iterator[Message]:
    """The messages after the last one copied, up to the end mark. Waits out a broker that is away."""
    created, sequence = None, 0
    while True:
        try:
            with socket.create_connection((host, port), timeout=2) as connection:
                stream = Stream(connection, run)
                while True:
                    info = stream.ask("INFO")
                    state = info["state"]

                    # A stream that was lost and published again has other sequence numbers, so it is read from its start.
                    if info["created"] != created:
                        sequence = last["sequence"] + 1 if last["id"] and stream.get(last["sequence"]) == last else 1
                        created = info["created"]
                    sequence = max(sequence, state["first_seq"])
                    end = min(sequence + BATCH, state["last_seq"] + 1)
                    batch = [message for number in range(sequence, end) if (message := stream.get(number))]
                    if stream.ask("INFO")["created"] != created:
                        continue

                    yield from batch
                    if batch and batch[-1]["type"] == "end" and batch[-1]["sequence"] == state["last_seq"]:
                        return
                    time.sleep(0 if batch else 0.2)
                    sequence = max(sequence, end)
        except (OSError, ValueError):
            time.sleep(0.2)


def triggers_before(message: Message) -> int:
    if message["type"] == "trigger":
        return int(message["id"]) - 1
    return int(message["triggers"]) if message["type"] == "live" else 0


def main(host: str, port: str, run: str, path: str) -> None:
    with open(path, "ab+", buffering=0) as output:
        output.seek(0)
        lines = [line for line in output.read().splitlines(keepends=True) if line.endswith(b"\n")]
        output.truncate(sum(map(len, lines)))
        last = json.loads(lines[-1]) if lines else {"sequence": 0, "id": 0}

        done = last["id"]
        for message in messages(host, int(port), run, last):
            if message["type"] == "run" and message["wire_version"] != 1:
                sys.exit(f"Wire version {message['wire_version']} is unknown.")

            if (before := triggers_before(message)) > done:
                print(f"The stream no longer holds triggers {done + 1} to {before}. The run's log does.", file=sys.stderr)
                done = before
            if message["type"] == "trigger" and message["id"] > done:
                output.write(json.dumps(message).encode() + b"\n")
                done = message["id"]


if __name__ == "__main__":
    main(*sys.argv[1:])
