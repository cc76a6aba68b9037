"""Regenerates the cases with cables and probes round the amplifier, and the two-coupler method's further cases."""
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import measure as m
from parts import hybrid, pad, pair, receiver, single, textbook
from spice import T0

BAND = (1e8, 5e8, 9)


def renamed_at(circuit: str, name: str, warmth: float) -> str:
    """A passive subcircuit under another name, at `warmth` times the room's temperature.

    Each resistor becomes a noiseless one beside a scaled copy of its noise, as in `Lab.source`."""
    def resistor(line):
        tag, a, b, ohms = line.groups()
        return f"R{tag} {a} {b} {ohms} noisy=0\nRt{tag} t{tag} 0 {ohms}\nGt{tag} {a} {b} t{tag} 0 {np.sqrt(warmth) / float(ohms)}"
    return re.sub(r"^R(\S+) (\S+) (\S+) (\S+)$", resistor, re.sub(r"^\.subckt \S+", f".subckt {name}", circuit), flags=re.M)


@dataclass
class Section:
    """A cable or a probe. Each path is (loss in dB, delay in ps, shunt pF at its far end). No `kelvin` is the room's."""

    paths: list[tuple[float, float, float]]
    kelvin: float | None = None
    file_a_path: bool = False

    def circuit(self, name: str, paths=None) -> str:
        paths = paths or self.paths
        nodes = " ".join(f"{side}{n}" for side in "ab" for n in range(len(paths)))
        lines = [f"{pad(f'u{n}', f'a{n}', f'l{n}', db)}\nT{n} l{n} 0 b{n} 0 z0=50 td={ps}p\nC{n} b{n} 0 {pf or 1e-6}p"
                 for n, (db, ps, pf) in enumerate(paths)]
        return "\n".join([f".subckt {name} {nodes}", *lines, ".ends"])


def in_series(name: str, parts: list[str], legs: int) -> str:
    nodes = [" ".join(f"n{k}_{leg}" for leg in range(legs)) for k in range(len(parts) + 1)]
    lines = [f"X{k} {nodes[k]} {nodes[k + 1]} {part}" for k, part in enumerate(parts)]
    return "\n".join([f".subckt {name} {nodes[0]} {nodes[-1]}", *lines, ".ends"])


class FixtureLab(m.Lab):
    """Its `dut` is the subcircuit `amp` between the fixtures, so that every reading includes them.

    The true noise figure is the amplifier's at the impedance that it sees: all before it is put at T0, then at 2*T0.
    With `behind_hybrid`, that includes the input hybrid."""

    def __init__(self, folder, ambient, library, before=(), after=(), included=None, behind_hybrid=False, band=BAND, **options):
        self.legs = 2 if ".subckt amp i1" in "\n".join(library) else 1
        self.sides, self.included, self.options = {"input": before, "output": after}, included, options
        self.hybrid = next(part for part in library if part.startswith(".subckt hin")) if behind_hybrid else None
        names = {side: [f"{side}{k}" for k in range(len(sections))] for side, sections in self.sides.items()}
        sections = [renamed_at(section.circuit(name), name, (section.kelvin or ambient) / ambient)
                    for side in self.sides for name, section in zip(names[side], self.sides[side])]
        super().__init__(folder, band, ambient, [*library, *sections, in_series("dut", [*names["input"], "amp", *names["output"]], self.legs)])

    def using(self, *circuits: str) -> m.Lab:
        return m.Lab(self.folder, (self.f[0], self.f[-1], len(self.f)), self.bench.ambient, [self.circuit, *circuits])

    def network(self, part, ports, name):
        return super().network("amp" if part == "dut" and not self.included else part, ports, name)

    def output_noise(self, kelvin: float) -> np.ndarray:
        warmth = kelvin / self.bench.ambient
        before = [renamed_at(section.circuit("any"), f"even{k}", warmth) for k, section in enumerate(self.sides["input"])]
        driven = in_series("driven", [*(f"even{k}" for k in range(len(before))), "amp"], self.legs)
        legs = range(self.legs)
        wiring = [f"X1 {' '.join(f'{side}{n}' for side in 'io' for n in legs)} driven", *(f"Rl{n} o{n} 0 50 noisy=0" for n in legs)]
        if self.hybrid:
            before.append(renamed_at(self.hybrid, "hineven", warmth))
            wiring += ["Xh i0 i1 a hineven", *self.source("a", 50, kelvin)]
        else:
            wiring += [line for n in legs for line in self.source(f"i{n}", 50, kelvin)]
        return self.using(*before, driven).bench.noise(wiring, ",".join(f"o{n}" for n in legs))

    def noise_figure(self, legs):
        at_t0, at_twice_t0 = self.output_noise(T0), self.output_noise(2 * T0)
        return {"nfDb": 10 * np.log10(at_t0 / (at_twice_t0 - at_t0))}

    def section_entry(self, section: Section, name: str) -> dict:
        if section.file_a_path:
            entry = {key: self.using(section.circuit("path", [path])).network("path", 2, f"{name}-{key}")
                     for key, path in zip(("plus", "minus"), section.paths)}
        else:
            entry = {"file": self.using(section.circuit("whole")).network("whole", 2 * self.legs, name)}
        return entry | ({"temperature": f"{section.kelvin} K"} if section.kelvin else {})

    def finish(self, about, method, data, truth, tolerance, **options):
        for side, sections in self.sides.items():
            if sections:
                data[f"{side}Fixture"] = [self.section_entry(section, f"{side}-{k + 1}") for k, section in enumerate(sections)]
        if self.included is not None:
            options["dutIncludesFixtures"] = self.included
        super().finish(about, method, data, truth, tolerance, **options, **self.options)


def two_coupler_without_vna(lab: m.Lab, about: str, tolerance: float) -> None:
    data, (_, hot) = m.hot_cold_data(lab, m.BETWEEN_COUPLERS), lab.enr()
    paths = {"input": ["e x a hin", "x e a hin"], "output": ["a x e hout", "x a e hout"]}
    for side, wirings in paths.items():
        data[f"{side}CouplerYFactor"] = [
            lab.traces(f"{side}-coupler-{name}", lab.cold_and_hot([f"Xh {wiring}", "Rx x 0 50"], "e", hot, m.ANALYZER_GAIN))
            for name, wiring in zip(("plus", "minus"), wirings)]
    lab.finish(about, "two-coupler", data, lab.noise_figure(2), {"nfDb": tolerance}, model="ideal")


def generate(cases: Path) -> None:
    matched = [receiver("rx3", 38), receiver("rx4", 45)]
    mismatched = [receiver("rx3", 38, 68, 2.5, 6), receiver("rx4", 45, 39, 1.5, 9)]
    cold_probes = [Section([(0.9, 210, 1.5), (1.3, 235, 0.6)], 77, file_a_path=True)]
    warm_probes = [Section([(1.1, 330, 0.8), (0.7, 300, 2.0)], 358, file_a_path=True)]
    cables = [Section([(0.5, 900, 0), (0.6, 915, 0)]), Section([(0.8, 120, 0), (0.8, 120, 0)], 358)]
    cold_cables = [Section([(1.5, 700, 0), (1.5, 700, 0)], 77)]
    hout = hybrid("hout", 0.4, 1.4, 55.6)

    def lab(name, library, *fixtures, ambient=296.5, **options):
        return FixtureLab(cases / name, ambient, library, *fixtures, **options)

    through = "Unequal, mismatched probes at 77 K and 358 K, and S-parameters that were taken through them."
    bare = "Two sections before the amplifier, cold cables after it, and its own S-parameters."
    model = textbook("amp", 4.2, -3.1, -3.3, 4.4, 14, 22, r_in=70, skew_ps=30, r_out=90)
    m.coupler_free(lab("coupler-free-fixtures", [model, *mismatched], cold_probes, warm_probes, included=True), through, 0.002, receivers=True)
    m.coupler_free(lab("coupler-free-fixtures-bare", [model, *matched], cables, cold_cables, included=False), bare, 0.002)
    m.coupler(lab("coupler-fixtures", [pair("amp", "bypassed", 0.04, r_load=90), hout, *mismatched], cold_probes, warm_probes, included=True),
              through, 0.002, receivers=True)
    m.coupler(lab("coupler-fixtures-bare", [pair("amp", "mirror", 0.02), hout, *matched], cables, cold_cables, included=False), bare, 0.002)

    skewed = [hybrid("hin", 0.5, 1.3, 70), hout, matched[0]]
    even = [hybrid("hin", 0.6, 0.6, 0), hybrid("hout", 0.4, 0.4, 0), matched[0]]
    choke = pair("amp", "choke")
    m.two_coupler(lab("two-coupler-fixtures", [choke, *skewed], cold_probes, warm_probes, included=True), through, 0.01, "fully-differential")
    m.two_coupler(lab("two-coupler-fixtures-bare", [pair("amp", "grounded"), *skewed], cables, cold_cables, included=False), bare, 0.01, "balanced")
    two_coupler_without_vna(lab("two-coupler-no-vna", [choke, *even], ambient=301), "The hybrids are known by Y-factor readings alone.", 0.01)
    two_coupler_without_vna(lab("two-coupler-no-vna-fixtures", [choke, *even], cables, cold_cables),
                            "As two-coupler-no-vna, with warm and cold cables.", 0.01)
    reflecting = [hybrid("hin", 0.5, 0.9, 20, 1, 1, 4), hybrid("hout", 0.4, 0.9, 40, 2.5, 1.2, 2), matched[0]]
    m.two_coupler(lab("two-coupler-mismatched", [pair("amp", "choke", r_in=90, r_load=150), *reflecting], behind_hybrid=True, mismatch="correct"),
                  "Mismatched hybrids and amplifier. The answer is at the impedance of the input hybrid.", 0.002, "fully-differential")

    def one_path(sections):
        return [Section(section.paths[:1], section.kelvin) for section in sections]

    m.y_factor(lab("y-factor-fixtures", [single("amp"), matched[0]], one_path(cold_probes), one_path(warm_probes)),
               "Mismatched probes at 77 K and 358 K, round an amplifier whose output is taken as matched.", 0.01)
    m.y_factor(lab("y-factor-fixtures-cables", [single("amp"), matched[0]], one_path(cables), one_path(cold_cables)),
               "Two sections before the amplifier, and a cold cable after it.", 0.01)
    stage = [single("amp", r_load=140, c_out=2), mismatched[0]]
    m.cold_source(lab("cold-source-fixtures", stage, one_path(cold_probes), one_path(warm_probes), included=True),
                  "Mismatched probes at 77 K and 358 K, and S-parameters that were taken through them.", 0.002)
    m.cold_source(lab("cold-source-fixtures-bare", stage, one_path(cables), one_path(cold_cables), included=False), bare, 0.002)


if __name__ == "__main__":
    generate(Path(__file__).resolve().parent.parent / "cases")
