"""Regenerates the two-port amplifiers in ../amplifiers. Needs Debian's ngspice, python3-numpy and python3-yaml."""
from pathlib import Path

import numpy as np

import files
from measure import Lab
from parts import single
from spice import K, T0, Z0

FOLDER = Path(__file__).resolve().parent.parent / "amplifiers"


def noise_matrix(lab: Lab) -> dict:
    """Upper triangle of <c_i conj(c_j)> over k*T0, both ports on noiseless matched loads."""
    wiring = ["X1 n1 n2 dut", "R1 n1 0 50 noisy=0", "R2 n2 0 50 noisy=0"]
    tau = 1 / (np.pi * (lab.f[0] + lab.f[-1]))
    x = 2 * np.pi * lab.f * tau
    p1, p2, apart = (lab.bench.noise(wiring, output) for output in ("n1", "n2", "n1,n2"))
    mixed = lab.bench.noise([*wiring, "Gq 0 q n2 0 1", f"Lq q 0 {tau}"], "n1,q")  # q = j*x*v(2)
    columns = {"c11": p1, "c12_re": (p1 + p2 - apart) / 2, "c12_im": (p1 + x * x * p2 - mixed) / (2 * x), "c22": p2}
    return {name: v / Z0 / (K * T0) for name, v in columns.items()}


for name, band, circuit in [
    ("uhf-two-port", (1e8, 5e8, 41), single("dut")),
    ("s-band-two-port", (2e9, 3e9, 41), single("dut", r_in=150)),
]:
    lab = Lab(FOLDER, band, 296.5, [circuit])
    lab.network("dut", 2, name)
    files.table(FOLDER / f"{name}.noise.csv", lab.f, noise_matrix(lab))
    files.table(FOLDER / f"{name}.truth.csv", lab.f, lab.noise_figure(1) | lab.noise_parameters("dut", 1))
    files.write(FOLDER / f"{name}.cir", [lab.circuit])
