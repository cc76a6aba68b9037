"""Regenerates the source-pull cases that generate.py does not make, and the table of the noise-fit example."""
from pathlib import Path

import numpy as np

import files
import measure as m
from parts import hybrid, pad, pair, receiver, single, textbook
from spice import Z0

ROOT = Path(__file__).resolve().parent.parent
BAND, STATES = (2e9, 3e9, 3), 7
RECEIVERS = [receiver("rx3", 42, 60, 0.35, 0.9), receiver("rx4", 50, 43, 0.2, 1.1)]
EXACT = m.pull_tolerance(0.002, 0.05, 0.001)


def lab(name, ambient, *library):
    return m.Lab(ROOT / "cases" / name, BAND, ambient, [*library, *m.tuners(STATES, 0)])


def hot_and_cold(lab: m.Lab, wiring: list[str]) -> dict:
    """A noise source on the tuner's load side. The receiver's gain and match are not given."""
    del lab.recipe["noiseBandwidth"]
    enr, hot = lab.enr()
    states = []
    for n in range(1, STATES + 1):
        tuned = [f"Xt a u t{n}a"]
        states.append({
            "tuner": lab.network(f"t{n}a", 2, f"s{n:02}-tuner"),
            "receiverColdHot": lab.traces(f"s{n:02}-receiver", lab.cold_and_hot(tuned, "u", hot, 37.0)),
            "outputColdHot": lab.traces(f"s{n:02}-output", lab.cold_and_hot([*tuned, *wiring], "e", hot, 37.0))})
    return {"enr": enr, "states": states}


def fixture(name, loss_db, delay_ps, c_pf):
    """One lossy, mismatched path, and as NAME2 two of them."""
    return (f".subckt {name} a b\nC1 a 0 {c_pf}p\nT1 a 0 q 0 z0=50 td={delay_ps}p\n{pad('u', 'q', 'b', loss_db)}\n.ends\n"
            f".subckt {name}2 i1 i2 o1 o2\nXa i1 o1 {name}\nXb i2 o2 {name}\n.ends")


def differential_states(lab: m.Lab, part: str, cascade: bool) -> dict:
    states = []
    for n in range(1, STATES + 1):
        tuned = [*m.MATCHED_LOADS, f"Xt a b p m t{n}"]
        states.append({
            "tuner": lab.network(f"t{n}", 4, f"s{n:02}-tuner"),
            "receiverNoise": lab.traces(f"s{n:02}-receivers", lab.read_both(tuned, "p", "m")),
            "outputNoise": lab.traces(f"s{n:02}-outputs", lab.read_both([*tuned, f"X1 p m c d {part}"], "c", "d")),
            **({"cascade": lab.network(f"cascade{n}", 4, f"s{n:02}-cascade")} if cascade else {})})
    return {"receivers": lab.receiver_files(["rx3", "rx4"], False), "states": states}


def two_port_y_factor():
    case = lab("sourcepull-two-port-y-factor", 299, single("dut", r_in=150), RECEIVERS[0])
    data = {"dut": case.network("dut", 2, "dut")} | hot_and_cold(case, ["X1 u e dut"])
    case.finish("Hot and cold readings of a single transistor stage, on a receiver of unknown gain and match.",
                "sourcepull-two-port", data, case.noise_parameters("dut", 1), EXACT)


def couplers_y_factor():
    case = lab("sourcepull-couplers-y-factor", 296.5, pair("dut", "choke", r_in=110, r_load=60, r_e=1.0, l_in=0.9),
               hybrid("hin", 0.5, 0.9, 5, 0.1, 0.12, 0.1), hybrid("hout", 0.4, 0.8, 4, 0.1, 0.05, 0.15), RECEIVERS[0])
    data = m.couplers_and_dut(case) | hot_and_cold(case, ["Xi p m u hin", "X1 p m c d dut", "Xo c d e hout"])
    case.finish("Hot and cold readings of a pair between two real hybrids.", "sourcepull-couplers", data,
                case.noise_parameters("dut", 2), m.pull_tolerance(0.02, 0.5, 0.01))


def fixtures():
    """A noiseless resistor across the outputs couples them, and leaves the method's assumptions intact."""
    device = textbook("dut", 2.6, -2.1, -2.1, 2.6, 9, 9, 70, 0.5).replace(".ends", "Ro o1 o2 150 noisy=0\n.ends")
    mounted = ".subckt mounted i1 i2 o1 o2\nXi i1 i2 a b fin2\nXd a b c d dut\nXo c d o1 o2 fout2\n.ends"
    cascades = [f".subckt cascade{n} i1 i2 o1 o2\nXt i1 i2 a b t{n}\nXm a b o1 o2 mounted\n.ends"
                for n in range(1, STATES + 1)]
    case = lab("sourcepull-fixtures", 301, device, fixture("fin", 0.6, 130, 0.25), fixture("fout", 1.1, 90, 0.2),
               mounted, *cascades, *RECEIVERS)
    data = {"dut": case.network("mounted", 4, "mounted"), "inputFixture": case.network("fin2", 4, "input-fixture"),
            "outputFixture": case.network("fout2", 4, "output-fixture")} | differential_states(case, "mounted", True)
    case.finish("Lossy, mismatched fixtures, coupled outputs, and the measured cascade.", "sourcepull", data,
                case.noise_parameters("dut", 2), EXACT, dutIncludesFixtures=True, outputMismatch="coupled")


def noise_table(case: m.Lab, part: str, scatter_db: float) -> list[str]:
    """Noise figures behind nine sources, each a resistor beside a coil or a capacitor."""
    w, mid, random = 2 * np.pi * case.f, np.pi * (case.f[0] + case.f[-1]), np.random.default_rng(1)
    rows = []
    for r, x in [(50, 0), (14, 0), (190, 0), (30, 25), (30, -25), (140, 45), (140, -45), (60, 90), (60, -90)]:
        henry, farad = (x / mid if x > 0 else 0), (-1 / (x * mid) if x < 0 else 0)
        y = Z0 * (1 / r + (1 / (1j * w * henry) if henry else 0) + 1j * w * farad)
        nf = 10 * np.log10(case.noise_factor(part, 1, r, henry, farad)) + scatter_db * random.standard_normal(len(w))
        rows += zip(case.f, (1 - y) / (1 + y), nf)
    digits = 4 if scatter_db else 9
    return ["# Simulated with ngspice" + f", plus {scatter_db} dB of random scatter" * bool(scatter_db),
            "Frequency (GHz),Magnitude,Angle (deg),NF (dB)",
            *(f"{hz / 1e9:g},{abs(g):.{digits}f},{np.degrees(np.angle(g)):.{digits - 2}f},{nf:.{digits - 1}f}"
              for hz, g, nf in sorted(rows, key=lambda row: row[0]))]


def noise_fit():
    mounted = ".subckt mounted i o\nXi i a fin\nXd a b dut\nXo b o fout\n.ends"
    library = [single("dut", r_in=150), fixture("fin", 0.6, 130, 0.25), fixture("fout", 3, 90, 0.2), mounted]
    case = m.Lab(ROOT / "cases" / "noise-fit-fixtures", BAND, 301, library)
    del case.recipe["noiseBandwidth"]
    data = {"table": files.write(case.folder / "table.csv", noise_table(case, "mounted", 0)),
            "dut": case.network("dut", 2, "dut"), "inputFixture": case.network("fin", 2, "input-fixture"),
            "outputFixture": case.network("fout", 2, "output-fixture")}
    case.finish("Noise figures of a transistor stage in lossy, mismatched fixtures.", "noise-fit", data,
                case.noise_parameters("dut", 1), EXACT, dutIncludesFixtures=False)

    example = m.Lab(ROOT.parent / "examples" / "data", (2e9, 3e9, 6), 296.5, library[:1])
    files.write(example.folder / "noise-figures.csv", noise_table(example, "dut", 0.02))
    example.network("dut", 2, "transistor-stage")


if __name__ == "__main__":
    two_port_y_factor()
    couplers_y_factor()
    fixtures()
    noise_fit()
