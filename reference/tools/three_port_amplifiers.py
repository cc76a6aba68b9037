"""Regenerates the three-port amplifiers in ../amplifiers. Needs Debian's ngspice, python3-numpy and python3-yaml."""
import re
from pathlib import Path

import files
import general as g
from measure import Lab
from spice import T0

FOLDER = Path(__file__).resolve().parent.parent / "amplifiers"


def noise_matrix(lab: Lab) -> dict:
    """In units of T0, with c12ReK named c12_re."""
    name_of = lambda column: re.sub("(Re|Im)", lambda part: "_" + part[1].lower(), column[:-1])
    return {name_of(column): kelvin / T0 for column, kelvin in g.matrix_columns(lab, 3).items()}


for name, inputs, circuit in [
    ("uhf-single-input", 1, g.balun_amplifier("dut", tail="resistor", skew=0.02)),
    ("uhf-single-output", 2, g.antenna_amplifier("dut", tail="resistor", skew=0.02)),
]:
    lab = Lab(FOLDER, (1e8, 5e8, 41), 296.5, [circuit])
    truth = {"nfDb": g.figure(lab, g.matched(lab, inputs), inputs, 3 - inputs)}
    if inputs == 1:
        truth["commonModeNfDb"] = g.figure(lab, g.matched(lab, 1), 1, 2, common_mode=True)
    lab.network("dut", 3, name)
    files.table(FOLDER / f"{name}.noise.csv", lab.f, noise_matrix(lab))
    files.table(FOLDER / f"{name}.truth.csv", lab.f, truth)
    files.write(FOLDER / f"{name}.cir", [lab.circuit])
