"""Lets Array Factor Lab drive phase shifters that have only a vendor's library.

    python bridge.py LIBRARY [PORT]

It answers the lines that bridge.json describes, on this PC only. The class Vendor is written for Vaunix LPS phase
shifters from their header file, and has not been tried on one. For another make, rewrite that class alone.
"""

import ctypes
import socketserver
import sys


class Vendor:
    """One phase shifter for each channel, in the order of their serial numbers."""

    def __init__(self, path):
        self.library = ctypes.CDLL(path)
        self.library.fnLPS_SetTestMode(False)
        found = (ctypes.c_uint * self.library.fnLPS_GetNumDevices())()
        self.library.fnLPS_GetDevInfo(found)
        self.devices = sorted(found, key=self.library.fnLPS_GetSerialNumber)
        for device in self.devices:
            check(self.library.fnLPS_InitDevice(device))

    def set_phase(self, channel, degrees):
        check(self.library.fnLPS_SetPhaseAngle(self.devices[channel - 1], degrees))

    def close(self):
        for device in self.devices:
            self.library.fnLPS_CloseDevice(device)


def check(status):
    if status != 0:
        raise ValueError(f"the library gave status {status}")


def answer(vendor, line):
    words = line.split()
    if words == ["ID?"]:
        return f"BRIDGE,{len(vendor.devices)} channels"
    try:
        if len(words) != 3 or words[0] != "PH":
            raise ValueError("unknown command")
        channel, degrees = int(words[1]), int(words[2])
        if not 1 <= channel <= len(vendor.devices):
            raise ValueError(f"no channel {channel}")
        vendor.set_phase(channel, degrees)
    except ValueError as error:
        return f"ERR {error}"
    # Only now, since the next reading is taken as soon as this arrives.
    return "OK"


class Handler(socketserver.StreamRequestHandler):
    def handle(self):
        for line in self.rfile:
            if line.strip():
                reply = answer(self.server.vendor, line.decode("ascii", "replace"))
                self.wfile.write(f"{reply}\n".encode("ascii", "replace"))


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    port = int(sys.argv[2]) if len(sys.argv) > 2 else 5026
    with socketserver.TCPServer(("127.0.0.1", port), Handler) as server:
        server.vendor = Vendor(sys.argv[1])
        print(f"TCPIP::127.0.0.1::{server.server_address[1]}::SOCKET", flush=True)
        try:
            server.serve_forever()
        finally:
            server.vendor.close()


if __name__ == "__main__":
    main()
