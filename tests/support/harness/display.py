"""A scripted display that shares nothing with the product: its bytes come from the manuals."""

from harness.framing import reply_frame

ACK = {"philips": b"\x00\x06", "philips-no-group": b"\x00\x06", "a6": b"\x00\x00"}
REFUSAL = {"philips": b"\x00\x18", "philips-no-group": b"\x00\x18", "a6": b"\x00\x03"}


def as_bytes(data):
    return bytes.fromhex(data) if isinstance(data, str) else data


class FakeDisplay:
    """Answers the gets and sets that it was given, and refuses the rest.

    reports: {a get's code and selector: the report's data}, each as hex or as bytes
    sets:    {a set's code: the get whose report it replaces, or None to acknowledge it only}

    `hook`, if set, is called with each Request for this display. It gives the bytes to send back
    (b"" for silence), or None for the usual answer. `requests` lists them all.
    """

    def __init__(self, framing, reports, sets, monitor_id=1, group_id=None):
        self.framing = framing
        self.monitor_id = monitor_id
        self.group_id = group_id
        self.sets = dict(sets)
        self.hook = None
        self.requests = []
        self._reports = {as_bytes(get): as_bytes(data) for get, data in reports.items()}

    def __getitem__(self, get):
        return self._reports[as_bytes(get)].hex(" ").upper()

    def __setitem__(self, get, data):
        self._reports[as_bytes(get)] = as_bytes(data)

    def frame(self, body):
        """A reply from this display, with that code and data."""
        return reply_frame(self.framing, self.monitor_id, as_bytes(body))

    def ack(self):
        return self.frame(ACK[self.framing])

    def refusal(self):
        return self.frame(REFUSAL[self.framing])

    def received(self, code):
        """The requests so far with that command code."""
        return [request for request in self.requests if request.body[0] == code]

    def hear(self, request):
        """Give the bytes with which this display answers a request on its line."""
        to_many = request.monitor_id == 0 or request.group != 0
        if request.monitor_id not in (0, self.monitor_id):
            return b""
        if request.group not in (0, self.group_id):
            return b""
        self.requests.append(request)
        answer = self.hook(request) if self.hook else None
        if answer is None:
            answer = self.obey(request)
        return b"" if to_many else answer

    def obey(self, request):
        """Carry out a request, and give the usual answer."""
        code = request.body[0]
        if request.body in self._reports:
            return self.frame(bytes([code]) + self._reports[request.body])
        if code not in self.sets:
            return self.refusal()
        if self.sets[code]:
            self[self.sets[code]] = self._reported_as(request.body)
        return self.ack()

    def _reported_as(self, body):
        return body[1:]


class AgNeovoDisplay(FakeDisplay):
    """Its inputs are set by one pair of bytes and reported by another."""

    def _reported_as(self, body):
        if body[0] != 0xAC:
            return body[1:]
        return {"0900": "FD 0A", "0501": "FD 09", "0901": "FD 0B"}[body[1:3].hex()]


SICP_SETS = {0x18: "19", 0xAC: "AD", 0x44: "45", 0x32: "33"}

# Each is switched on, shows HDMI 1, and has volume 22 and brightness 55.
FAMILIES = {
    "philips-sicp-1.88": (
        "philips",
        {
            "19": "02",
            "AD": "0D 00 01 00",
            "45": "16 0A",
            "33": "37 37 37 37 37 37 03",
            "A2 00": b"V1.88",
            "A1 00": b"BDL4230E",
        },
        SICP_SETS | {0x41: None},
    ),
    "iiyama-lhxx54": (
        "a6",
        {
            "19": "02",
            "AD": "0D 00 01 00",
            "45": "16 0A",
            "33": "37 37 37 37 37 37 03",
            "A1 00": b"LH5554UHS-B1AG",
        },
        SICP_SETS,
    ),
    "iiyama-tfxx39": (
        "a6",
        {
            "19": "02",
            "AD": "0D 00 01 00",
            "45": "16 0A",
            "33": "37 37 37 37 37 37 03",
            "A1 00": b"PL3239 ",
        },
        SICP_SETS | {0x46: None, 0x47: None},
    ),
    "agneovo": (
        "a6",
        {"19": "02", "AD": "FD 0A", "45": "16", "33": "37 37 37 14 37", "A2 01": b"AGNEOVO SX-19G"},
        SICP_SETS | {0xB8: None, 0xFD: None},
    ),
    "planar-ra": (
        "a6",
        {"A4": "02", "A6": "03", "AD": "16", "1F": "37", "C8 00": b"V1.84"},
        {0xA3: "A4", 0xA5: "A6", 0xAC: "AD", 0x1E: "1F", 0xB1: None, 0xB3: None, 0xDB: None},
    ),
}


def fake_display(family="philips-sicp-1.88", monitor_id=1, group_id=None):
    """One of FAMILIES, with power, input, volume, picture and enough to identify it."""
    kind = AgNeovoDisplay if family == "agneovo" else FakeDisplay
    return kind(*FAMILIES[family], monitor_id, group_id)
