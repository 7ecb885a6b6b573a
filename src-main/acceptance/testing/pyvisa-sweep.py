"""Steps the phases of a bench with PyVISA-py, sharing no code with the project. Prints JSON.

Usage: pyvisa-sweep.py BENCH_JSON STEP_DEG...
"""
import json
import sys

import pyvisa

bench = json.loads(sys.argv[1])
manager = pyvisa.ResourceManager("@py")


def connect(entry):
    return manager.open_resource(entry["resource"], read_termination="\n", write_termination="\n", timeout=30000)


generators = [connect(entry) for entry in bench["generators"]]
analyzer = connect(bench["receiver"])
instruments = [*generators, analyzer]

for generator in generators:
    generator.write("SOURce:FREQuency:CW 2.45 GHz;:POWer -10 dBm;:OUTPut:STATe ON")
analyzer.write("sense:frequency:center 2450 MHz;span 100 kHz;:bandwidth 1 kHz;:init:cont off")

levels = []
for step in map(float, sys.argv[2:]):
    for n, generator in enumerate(generators):
        generator.query(f"PHASe {(n * step + 180) % 360 - 180} DEG;*OPC?")
    levels.append(float(analyzer.query("INIT;*WAI;:CALC:MARK:MAX;Y?")))

analyzer.write("SWE:POIN 20001;:FORM REAL,32")
trace = analyzer.query_binary_values("TRAC? TRACE1", datatype="f", is_big_endian=True)

print(json.dumps({
    "identities": [each.query("*IDN?") for each in instruments],
    "errors": [int(each.query("SYST:ERR?").split(",")[0]) for each in instruments],
    "levelsDbm": levels,
    "trace": {"points": len(trace), "peakDbm": max(trace)},
}))
for each in instruments:
    each.close()
