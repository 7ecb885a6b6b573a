"""Reads S21 from a network analyzer with PyVISA-py, sharing no code with the project. Prints JSON.

Usage: pyvisa-network.py LIST_JSON, where each entry is a model's name and its resource.
"""
import json
import sys

import pyvisa

BINARY = "FORM:DATA REAL;BORD SWAP"
BINARY_64 = "FORM REAL,64;:FORM:BORD SWAP"
BUS = "CALC1:PAR1:DEF S21;SEL;:TRIG:SOUR BUS;:INIT1:CONT ON;:SENS1:AVER OFF"
ROHDE = (
    "CALC1:PAR:SDEF 'PY','S21';:INIT1:CONT OFF;:SENS1:SWE:COUN 1;:SENS1:AVER OFF",
    "INIT1:IMM", "CALC1:DATA? SDAT", BINARY_64,
)

# Set-up, one sweep, the data, and the binary format.
RECIPES = {
    "pna": (
        "CALC1:PAR:EXT 'PY',S21;SEL 'PY';:SENS1:SWE:MODE HOLD;:SENS1:AVER OFF",
        "SENS1:SWE:MODE SING", "CALC1:DATA? SDATA", BINARY_64,
    ),
    "ena": (BUS, "TRIG:SING", "CALC1:DATA:SDAT?", BINARY),
    "fieldfox": ("CALC:PAR1:DEF S21;SEL;:INIT:CONT 0;:AVER:COUN 1", "INIT", "CALC:DATA:SDATA?", BINARY_64),
    "znb": ROHDE,
    "zva": ROHDE,
    "copper-mountain": (BUS, "TRIG:SING", "CALC1:DATA:SDAT?", BINARY),
    "siglent-sna": (BUS, "TRIG:SING", "SENS:DATA:CORR? S21", BINARY),
    "shockline": (
        "CALC1:PAR1:DEF S21;:SENS1:HOLD:FUNC HOLD;:SENS1:AVER OFF",
        "TRIG:SING", "CALC1:PAR1:DATA:SDAT?", BINARY,
    ),
}

manager = pyvisa.ResourceManager("@py")


def read(model, resource):
    set_up, sweep, data, binary = RECIPES[model]
    analyzer = manager.open_resource(resource, read_termination="\n", write_termination="\n", timeout=30000)
    analyzer.write(set_up)
    analyzer.query(f"{sweep};*OPC?")
    if model == "shockline":
        block = analyzer.query_binary_values(data, datatype="B", container=bytes)
        text = [float(word) for word in block.replace(b",", b" ").split()]
    else:
        text = analyzer.query_ascii_values(data)
    analyzer.query(f"SENS:SWE:POIN MAX;:{binary};:{sweep};*OPC?")
    values = analyzer.query_binary_values(data, datatype="d", is_big_endian=False)
    result = {
        "identity": analyzer.query("*IDN?"),
        "error": int(analyzer.query("SYST:ERR?").split(",")[0]),
        "points": [len(text) // 2, len(values) // 2],
        "middles": [each[len(each) // 2 - 1:len(each) // 2 + 1] for each in (text, values)],
    }
    analyzer.close()
    return result


print(json.dumps([read(*entry) for entry in json.loads(sys.argv[1])]))
