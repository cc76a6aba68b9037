"""The source-pull's Monte Carlo in NumPy, batched over trials and frequencies, for monte-carlo.mjs.

usage: monte_carlo.py READINGS.json linalg|unrolled TRIALS_A_BATCH
`linalg` uses matmul, inv and qr on stacks of matrices. `unrolled` writes each 2x2 product and the QR out element by element.
Both draw all of noisewave's default influences, and give the same 17 columns. They still do less: they survey no states
for bad ones or for misfit, check nothing and write no files.
"""
import json
import sys
import time

import numpy as np

K, T0 = 1.380649e-23, 290.0
NEPER = np.log(10) / 20
# The rms reflections that noisewave takes as typical. The simulated bench has no adapter.
LOADS, SOURCE_MATCH, SENSOR_MATCH = 0.02, 0.01, 0.03


class Linalg:
    mul, round_trips = staticmethod(np.matmul), staticmethod(lambda m: np.linalg.inv(np.eye(2) - m))
    add, at = staticmethod(np.add), staticmethod(lambda m, i, j: m[..., i, j])
    mul_diagonal = staticmethod(lambda m, d: m * np.stack(d, -1)[..., None, :])

    @staticmethod
    def of(*elements):
        stacked = np.stack(np.broadcast_arrays(*elements), -1)
        return stacked.reshape(*stacked.shape[:-1], 2, 2)

    @staticmethod
    def fit(columns, value):
        q, r = np.linalg.qr(np.moveaxis(np.stack(columns, -1), 0, -2))
        return np.moveaxis(np.linalg.solve(r, q.swapaxes(-1, -2) @ np.moveaxis(value, 0, -1)[..., None])[..., 0], -1, 0)


class Unrolled:
    of, at = staticmethod(lambda *elements: elements), staticmethod(lambda m, i, j: m[2 * i + j])
    add = staticmethod(lambda a, b: tuple(x + y for x, y in zip(a, b)))
    mul_diagonal = staticmethod(lambda m, d: (m[0] * d[0], m[1] * d[1], m[2] * d[0], m[3] * d[1]))

    @staticmethod
    def mul(a, b):
        return a[0] * b[0] + a[1] * b[2], a[0] * b[1] + a[1] * b[3], a[2] * b[0] + a[3] * b[2], a[2] * b[1] + a[3] * b[3]

    @staticmethod
    def round_trips(m):
        """The inverse of I − m."""
        first, second = 1 - m[0], 1 - m[3]
        d = np.reciprocal(first * second - m[1] * m[2])
        return second * d, m[1] * d, m[2] * d, first * d

    @staticmethod
    def fit(columns, value):
        work, u = [*columns, value], {}
        for k in range(4):
            size = np.einsum("s...,s...->...", work[k], work[k])
            for j in range(k + 1, 5):
                u[k, j] = np.einsum("s...,s...->...", work[k], work[j]) / size
                work[j] = work[j] - u[k, j] * work[k]
        x = {}
        for k in (3, 2, 1, 0):
            x[k] = u[k, 4] - sum(u[k, j] * x[j] for j in range(k + 1, 4))
        return [x[k] for k in range(4)]


def power(z):
    return (z * z.conj()).real


def decibels(ratio):
    return np.log(ratio) / (2 * NEPER)


class Trials:
    """Draws a batch's errors. With `size` 0 it gives the readings as they are."""

    def __init__(self, data, algebra, count, random, size=1.0):
        self.data, self.m, self.sizes, self.draws = data, algebra, data["accuracy"], {}
        self.new = lambda: size * random.standard_normal((count, 1))

    def shared(self, *key):
        if key not in self.draws:
            self.draws[key] = self.new()
        return self.draws[key]

    def reflection(self, rms, *key):
        return rms / np.sqrt(2) * (self.shared("re", *key) + 1j * self.shared("im", *key))

    def shortfall(self):
        return np.exp(2 * NEPER * self.sizes["compressionDb"] * abs(self.new()))

    def network_errors(self, ports, moving=False, through=1.0):
        """For each element, a factor and an offset."""
        a, links = self.sizes, {i: self.new() for i in ports}

        def element(i, j):
            gain = a["transmissionDb"] * NEPER * (self.shared("u", i) + self.shared("v", j)) / np.sqrt(2)
            phase = np.radians(a["transmissionDeg"]) * (self.shared("p", i) + self.shared("q", j)) / np.sqrt(2)
            factor = 1 + gain + a["connectorDb"] * NEPER * (links[i] + links[j]) + 1j * phase
            arrival = (moving and i == j) * np.sqrt(2) * a["tunerRepeatability"]
            noise = np.hypot(a["traceNoise"], arrival) * (self.new() + 1j * self.new())
            if i != j:
                return factor * through, noise * through
            return factor, noise + self.reflection(np.sqrt(2) * a["reflection"], i)
        return element

    def network(self, name, ports, through=1.0):
        errors, s = self.network_errors(ports, through=through), self.data[name]["s"]
        return lambda i, j: np.hstack(errors(i, j)) @ np.stack([s[i, j], np.ones(s.shape[2])])

    def source(self, name):
        """Each element is a sum of products of an error by trial and a term by frequency, so it is one matrix product."""
        errors, terms = self.network_errors((2, 3), True), self.data[name]["terms"]
        loads = [self.reflection(LOADS, "load", k) for k in (0, 1)]
        return self.m.of(*(np.hstack([*errors(i + 2, j + 2), *loads]) @ terms[i][j] for i in (0, 1) for j in (0, 1)))

    def detected(self, name, trace, receiver, gain):
        """A trace times a trial's gain, with the receiver's drift and non-linearity."""
        a, reading = self.sizes, self.data[name]
        angle = (1 + 0.3 * self.shared("pace", receiver)) * reading["atSeconds"] / 3600
        drift = a["driftDb"] * (self.shared("x", receiver) * np.cos(angle) + self.shared("y", receiver) * np.sin(angle))
        slope = 2 * NEPER * a["linearityDb"] * self.shared("slope")
        return np.hstack([gain * (1 + 2 * NEPER * drift), gain * slope]) @ reading["terms"][trace]

    def kelvin(self, name, per_watt, together=0.0):
        a, reading, first = self.sizes, self.data[name], self.new() / np.sqrt(self.data[name]["samples"])
        second = together * first + np.sqrt(1 - together ** 2) * (self.new() / np.sqrt(reading["samples"]))
        links = [1 + 2 * NEPER * a["connectorDb"] * self.shared(reading["connection"], i) for i in (0, 1)]
        traces = self.detected(name, 0, 0, links[0] * (1 + first)), self.detected(name, 1, 1, links[1]) * (1 + second)
        return [traces[i] * per_watt[i] for i in (0, 1)]

    def kelvin_per_watt(self, i, match):
        a, name = self.sizes, f"receiverTones.{i}"
        (sensor, first), second = self.data["sourcePower"]["watts"], self.data[name]["watts"][1]
        db = a["sourcePowerDb"] * self.shared("sensor") + a["receiverPowerDb"] * self.new()
        db = db + a["connectorDb"] * (np.sqrt(2) * self.shared("sensor link") + np.sqrt(2) * self.new())
        tone = self.detected(name, 0, i, self.shortfall() * (1 + 2 * NEPER * db + a["noiseBandwidth"] * self.shared("bandwidth")))
        source = self.data[name]["sourceMatch"] + self.reflection(SOURCE_MATCH, "source")
        ideal = second * sensor / (first * K * self.data["states.0.outputNoise"]["noiseBandwidthHz"])
        return ideal * power(1 - source * self.reflection(SENSOR_MATCH, "sensor")) / (tone * power(1 - source * match))

    def fit(self, states):
        gamma, factor, deviation = (np.stack(part) for part in zip(*states))
        size = power(gamma)
        weight = 1 / ((1 - size) * deviation)
        return self.m.fit([weight, weight * size, weight * gamma.real, weight * gamma.imag], (factor - 1) / deviation)

    def on_path(self, gamma, i, other):
        at, j = self.m.at, 1 - i
        return at(gamma, i, i) + at(gamma, i, j) * other * at(gamma, j, i) / (1 - at(gamma, j, j) * other)

    def receiver(self, match, gammas, readings, room, scatter):
        available = [k * power(1 - g * match) / (1 - power(g)) for g, k in zip(gammas, readings)]
        own, back, re, im = self.fit([(g, 1 + (t - room) / T0, scatter * t / T0) for g, t in zip(gammas, available)])
        return T0 * (back + re * match.real - im * match.imag + power(match) * own), T0 * ((re - 1j * im) / 2 + match * own), T0 * own

    def state(self, gamma, dut, receivers, read, room, deviation):
        m = self.m
        (s11, s12, s21, s22), (match, c11, c12, c22) = dut, receivers
        forward = m.mul(s21, m.round_trips(m.mul(gamma, s11)))
        output = m.add(s22, m.mul(m.mul(forward, gamma), s12))
        transfer = m.round_trips(m.mul_diagonal(output, match))
        bounced, through = m.mul(transfer, output), m.mul(transfer, forward)
        h, w, b, g = ([m.at(x, i, j) for i in (0, 1) for j in (0, 1)] for x in (forward, transfer, bounced, through))
        y = [read[i] - (power(b[2 * i]) * c11[0] + power(b[2 * i + 1]) * c11[1] + 2 * (b[3 * i] * c12[i]).real + c22[i]) for i in (0, 1)]
        ga, gb, gc, gd = map(power, g)
        det, size = ga * gd - gb * gc, ga * ga + gb * gb + gc * gc + gd * gd
        largest = (size + np.sqrt(np.maximum(0, size * size - 4 * det * det))) / 2
        singular = abs(det) < 1e-2 * largest
        if not singular.all():
            a1, a2 = (gd * y[0] - gb * y[1]) / det, (ga * y[1] - gc * y[0]) / det
        if singular.any():
            u1, u2, mixed, smallest = ga * y[0] + gc * y[1], gb * y[0] + gd * y[1], ga * gb + gc * gd, size - largest
            span = largest * (largest - smallest)
            least = ((ga * ga + gc * gc - smallest) * u1 + mixed * u2) / span, (mixed * u1 + (gb * gb + gd * gd - smallest) * u2) / span
            a1, a2 = least if singular.all() else np.where(singular, least, (a1, a2))
        cross = a1 * h[0] * h[2].conj() + a2 * h[1] * h[3].conj()
        rest = [y[i] - 2 * (w[2 * i] * w[2 * i + 1].conj() * cross).real for i in (0, 1)]
        wa, wb, wc, wd = map(power, w)
        differential = ((wd - wc) * rest[0] + (wa - wb) * rest[1]) / (2 * (wa * wd - wb * wc)) - cross.real
        h1, h2, s = h[0] - h[2], h[1] - h[3], [m.at(gamma, i, j) for i in (0, 1) for j in (0, 1)]
        gain = (power(h1) + power(h2) - power(h1 * s[0] + h2 * s[2]) - power(h1 * s[1] + h2 * s[3])) / 2
        mode = (s[0] - s[1] - s[2] + s[3]) / 2
        factor = 1 + (differential / gain - room) / T0
        if deviation is not None:
            return (mode, factor, deviation), None
        deviation = (read[0] + read[1]) / ((ga + gb + gc + gd) * (1 - power(mode)) * T0)
        return (mode, factor, deviation), power(cross) / (read[0] * read[1])

    def run(self, coherences=None, deviations=None):
        """As in noisewave, the trials take their coherences and weights from the readings as they are."""
        m, count = self.m, self.data["states"]
        room = self.data["ambientK"] + self.sizes["ambientK"] * self.new()
        matches = [self.network(f"receivers.{i}", (0,))(0, 0) for i in (0, 1)]
        units = [self.kelvin_per_watt(i, matches[i]) for i in (0, 1)]
        element = self.network("dut", range(4), through=np.sqrt(self.shortfall()))
        dut = [m.of(*(element(i, j) for i in rows for j in cols)) for rows in ((0, 1), (2, 3)) for cols in ((0, 1), (2, 3))]
        gammas = [self.source(f"states.{n}.tuner") for n in range(count)]
        alone = [self.kelvin(f"states.{n}.receiverNoise", units) for n in range(count)]
        noise = [self.receiver(matches[i], [self.on_path(g, i, matches[1 - i]) for g in gammas], [k[i] for k in alone], room, 1.0) for i in (0, 1)]
        receivers = (matches, *zip(*noise))
        reads = [self.kelvin(f"states.{n}.outputNoise", units, coherences[n] if coherences else 0.0) for n in range(count)]
        known = zip(gammas, reads, deviations or [None] * count)
        states, coherences = zip(*(self.state(g, dut, receivers, read, room, deviation) for g, read, deviation in known))
        own, back, re, im = self.fit(states)
        t = (own + back + np.sqrt((own + back) ** 2 - re * re - im * im)) / 2
        gamma = -(re + 1j * im) / (2 * t)
        y = (1 - gamma) / ((1 + gamma) * 100)
        noise = [decibels(1 + t - back), 25 * (own + back - re), gamma.real, gamma.imag, np.sqrt(power(gamma)), decibels(1 + own), y.real, y.imag]
        (sdd21, sdc21, scc21), (sdd11, scc11), (sdd22, scc22) = self.modes(dut[2], "dd", "dc", "cc"), *(self.modes(dut[n], "dd", "cc") for n in (0, 3))
        columns = [*noise, sdd21, sdc21, scc21, sdd21 - scc21, sdd11, scc11, sdd22, scc22, np.angle(gamma, deg=True)]
        return np.stack(columns), coherences, [state[2] for state in states]

    def modes(self, block, *wanted):
        a, b, c, d = (self.m.at(block, i, j) for i in (0, 1) for j in (0, 1))
        rows = {"d": (a - c, b - d), "c": (a + c, b + d)}
        return [decibels(power(rows[to][0] - rows[to][1] if source == "d" else rows[to][0] + rows[to][1]) / 4) for to, source in wanted]


def load(path):
    data = json.load(open(path))
    for reading in data.values():
        if isinstance(reading, dict) and "s" in reading:
            ports = reading["s"]["rows"]
            reading["s"] = np.array(reading["s"]["data"]).view(complex).reshape(-1, ports, ports).transpose(1, 2, 0).copy()
            if ports == 4:
                s = reading["s"]
                reading["terms"] = [[np.stack([s[i, j], np.ones(s.shape[2]), *(s[i, :2] * s[:2, j])]) for j in (2, 3)] for i in (2, 3)]
        if isinstance(reading, dict) and "watts" in reading:
            reading["watts"] = np.array(reading["watts"])
            reading["terms"] = np.stack([reading["watts"], reading["watts"] * np.log10(reading["watts"] / 1e-13)], 1)
        if isinstance(reading, dict) and "sourceMatch" in reading:
            reading["sourceMatch"] = np.array(reading["sourceMatch"]["data"]).view(complex)
    data["frequencyHz"] = np.array(data["dut"]["frequencyHz"])
    # The sensor's stray power, from its reading at a second level.
    level, watts = data["sourcePower"]["secondLevel"], data["sourcePower"]["watts"]
    sensor, reference = watts[:, level["points"]]
    stray = (reference * level["sensorW"] / sensor - level["referenceW"]) / (reference - level["referenceW"])
    watts[0] *= 1 - np.interp(data["frequencyHz"], data["frequencyHz"][level["points"]], stray)
    return data


if __name__ == "__main__":
    data, algebra, batch = load(sys.argv[1]), {"linalg": Linalg, "unrolled": Unrolled}[sys.argv[2]], int(sys.argv[3])
    wall, cpu, random = time.perf_counter(), time.process_time(), np.random.default_rng(1)
    nominal, *known = Trials(data, algebra, 1, random, 0.0).run()
    samples = np.concatenate([Trials(data, algebra, batch, random).run(*known)[0] for _ in range(data["trials"] // batch)], 1)
    rank = round(0.95 * (samples.shape[1] + 1)) - 1
    away = samples - nominal
    away[-1] -= 360 * np.round(away[-1] / 360)
    away = np.ascontiguousarray(abs(away).swapaxes(1, 2))
    away.partition(rank)
    u95 = away[..., rank]
    times = {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu}
    print(json.dumps({**times, "version": np.__version__, "values": nominal[:4, 0].tolist(), "u95": u95[:4].tolist()}))
