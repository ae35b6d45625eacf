"""The three framings from a display's side, written from the manuals and not from codec/.

philips           size id group code data... xor
philips-no-group  size id code data... xor
a6, request       A6 id 00 00 00 length 01 code data... xor
a6, reply         21 id 00 00 length 01 code data... xor
"""

import operator
from dataclasses import dataclass
from functools import reduce

HEADER_SIZE = {"philips": 3, "philips-no-group": 2, "a6": 7}
LONGEST_PHILIPS_FRAME = 40


@dataclass(frozen=True)
class Request:
    frame: bytes
    monitor_id: int
    group: int
    body: bytes  # the command code, then its data

    def __repr__(self):
        return self.frame.hex(" ").upper()


def checksum(data):
    return reduce(operator.xor, data, 0)


def request_at_start(framing, data):
    """The sound request with which `data` begins, or None."""
    header = HEADER_SIZE[framing]
    if len(data) < header + 2:
        return None
    if framing == "a6":
        size = 6 + data[5] if data[0] == 0xA6 and data[2:5] == bytes(3) and data[6] == 1 else 0
    else:
        size = data[0] if data[0] <= LONGEST_PHILIPS_FRAME else 0
    if not header + 2 <= size <= len(data) or checksum(data[:size]):
        return None
    frame = bytes(data[:size])
    return Request(frame, frame[1], frame[2] if framing == "philips" else 0, frame[header:-1])


def take_request(framing, buffer):
    """Remove the first request from a bytearray, with whatever precedes it. None if it has none."""
    for start in range(len(buffer)):
        if request := request_at_start(framing, buffer[start:]):
            del buffer[: start + len(request.frame)]
            return request
    return None


def reply_frame(framing, monitor_id, body):
    header = {
        # Real displays answer with Group 01, whatever they were asked with.
        "philips": [len(body) + 4, monitor_id, 0x01],
        "philips-no-group": [len(body) + 3, monitor_id],
        "a6": [0x21, monitor_id, 0x00, 0x00, len(body) + 2, 0x01],
    }[framing]
    frame = bytes(header) + body
    return frame + bytes([checksum(frame)])
