"""The source-pull's Monte Carlo in NumPy, batched over trials and frequencies, for monte-carlo.mjs.

usage: monte_carlo.py READINGS.json linalg|unrolled TRIALS_A_BATCH
`linalg` uses matmul, inv and qr on stacks of matrices. `unrolled` writes each 2x2 product and the QR out element by element.
Both do less than noisewave: they search for no bad state, and take the tuner's two paths as uncoupled in the receivers' fit.
"""
import json
import sys
import time

import numpy as np

K, T0 = 1.380649e-23, 290.0
NEPER = np.log(10) / 20


class Linalg:
    mul, inv = staticmethod(np.matmul), staticmethod(np.linalg.inv)
    add, at = staticmethod(np.add), staticmethod(lambda m, i, j: m[..., i, j])
    adjoint = staticmethod(lambda m: m.conj().swapaxes(-1, -2))
    one_minus = staticmethod(lambda m: np.eye(2) - m)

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
    adjoint = staticmethod(lambda m: tuple(np.conj(m[i]) for i in (0, 2, 1, 3)))
    one_minus = staticmethod(lambda m: (1 - m[0], -m[1], -m[2], 1 - m[3]))

    @staticmethod
    def mul(a, b):
        return a[0] * b[0] + a[1] * b[2], a[0] * b[1] + a[1] * b[3], a[2] * b[0] + a[3] * b[2], a[2] * b[1] + a[3] * b[3]

    @staticmethod
    def inv(m):
        d = 1 / (m[0] * m[3] - m[1] * m[2])
        return m[3] * d, -m[1] * d, -m[2] * d, m[0] * d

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
    return z.real * z.real + z.imag * z.imag


class Trials:
    """Draws a batch's errors. With `size` 0 it gives the readings as they are."""

    def __init__(self, data, algebra, count, random, size=1.0):
        self.data, self.m, self.sizes, self.draws = data, algebra, data["accuracy"], {}
        self.new = lambda: size * random.standard_normal((count, 1))

    def shared(self, *key):
        if key not in self.draws:
            self.draws[key] = self.new()
        return self.draws[key]

    def network(self, name, ports, moving=False):
        a, s, links = self.sizes, self.data[name]["s"], {i: self.new() for i in ports}

        def element(i, j):
            gain = a["transmissionDb"] * NEPER * (self.shared("u", i) + self.shared("v", j)) / np.sqrt(2)
            phase = np.radians(a["transmissionDeg"]) * (self.shared("p", i) + self.shared("q", j)) / np.sqrt(2)
            scaled = s[i, j] * (1 + gain + a["connectorDb"] * NEPER * (links[i] + links[j]) + 1j * phase)
            arrival = (moving and i == j) * np.sqrt(2) * a["tunerRepeatability"]
            noise = np.hypot(a["traceNoise"], arrival) * (self.new() + 1j * self.new())
            return scaled + (noise + (i == j) * a["reflection"] * (self.shared("re", i) + 1j * self.shared("im", i)))
        return element

    def kelvin(self, name, units, together=0.0):
        a, reading, first = self.sizes, self.data[name], self.new()
        jitter = [first, together * first + np.sqrt(1 - together ** 2) * self.new()]
        links = [1 + 2 * NEPER * a["connectorDb"] * self.shared(reading["connection"], i) for i in (0, 1)]
        return [reading["watts"][i] / units[i] * (links[i] * (1 + jitter[i] / np.sqrt(reading["samples"]))) for i in (0, 1)]

    def watts_per_kelvin(self, i):
        a, (sensor, first), (tone, second) = self.sizes, self.data["sourcePower"]["watts"], self.data[f"receiverTones.{i}"]["watts"]
        db = a["sourcePowerDb"] * self.shared("sensor") + a["receiverPowerDb"] * self.new()
        db = db + a["connectorDb"] * (np.sqrt(2) * self.shared("sensor link") + np.sqrt(2) * self.new())
        ideal = K * self.data["states.0.outputNoise"]["noiseBandwidthHz"] * tone / second / (sensor / first)
        return ideal * (1 + 2 * NEPER * db + a["noiseBandwidth"] * self.shared("bandwidth"))

    def fit(self, states):
        gamma, factor, deviation = (np.stack(part) for part in zip(*states))
        size = power(gamma)
        weight = 1 / ((1 - size) * deviation)
        return self.m.fit([weight, weight * size, weight * gamma.real, weight * gamma.imag], (factor - 1) / deviation)

    def receiver(self, match, gammas, readings, room, scatter):
        available = [k * power(1 - g * match) / (1 - power(g)) for g, k in zip(gammas, readings)]
        own, back, re, im = self.fit([(g, 1 + (t - room) / T0, scatter * t / T0) for g, t in zip(gammas, available)])
        return T0 * (back + re * match.real - im * match.imag + power(match) * own), T0 * ((re - 1j * im) / 2 + match * own), T0 * own

    def state(self, gamma, dut, receivers, read, room):
        m = self.m
        (s11, s12, s21, s22), (match, c11, c12, c22) = dut, receivers
        forward = m.mul(s21, m.inv(m.one_minus(m.mul(gamma, s11))))
        output = m.add(s22, m.mul(m.mul(forward, gamma), s12))
        transfer = m.inv(m.one_minus(m.mul(output, match)))
        bounced, through = m.mul(transfer, output), m.mul(transfer, forward)
        h, w, b, g = ([m.at(x, i, j) for i in (0, 1) for j in (0, 1)] for x in (forward, transfer, bounced, through))
        y = [read[i] - (power(b[2 * i]) * c11[0] + power(b[2 * i + 1]) * c11[1] + 2 * (b[3 * i] * c12[i]).real + c22[i]) for i in (0, 1)]
        ga, gb, gc, gd = map(power, g)
        det, size = ga * gd - gb * gc, ga * ga + gb * gb + gc * gc + gd * gd
        largest = (size + np.sqrt(np.maximum(0, size * size - 4 * det * det))) / 2
        u1, u2, mixed, smallest = ga * y[0] + gc * y[1], gb * y[0] + gd * y[1], ga * gb + gc * gd, size - largest
        singular, span = abs(det) < 1e-2 * largest, largest * (largest - smallest)
        a1 = np.where(singular, ((ga * ga + gc * gc - smallest) * u1 + mixed * u2) / span, (gd * y[0] - gb * y[1]) / det)
        a2 = np.where(singular, (mixed * u1 + (gb * gb + gd * gd - smallest) * u2) / span, (ga * y[1] - gc * y[0]) / det)
        cross = a1 * h[0] * h[2].conj() + a2 * h[1] * h[3].conj()
        rest = [y[i] - 2 * (w[2 * i] * w[2 * i + 1].conj() * cross).real for i in (0, 1)]
        wa, wb, wc, wd = map(power, w)
        differential = ((wd - wc) * rest[0] + (wa - wb) * rest[1]) / (2 * (wa * wd - wb * wc)) - cross.real
        h1, h2, s = h[0] - h[2], h[1] - h[3], [m.at(gamma, i, j) for i in (0, 1) for j in (0, 1)]
        gain = (power(h1) + power(h2) - power(h1 * s[0] + h2 * s[2]) - power(h1 * s[1] + h2 * s[3])) / 2
        mode = (s[0] - s[1] - s[2] + s[3]) / 2
        deviation = (read[0] + read[1]) / ((ga + gb + gc + gd) * (1 - power(mode)) * T0)
        return (mode, 1 + (differential / gain - room) / T0, deviation), power(cross) / (read[0] * read[1])

    def run(self, coherences=None):
        m, count = self.m, self.data["states"]
        room, units = self.data["ambientK"] + self.sizes["ambientK"] * self.new(), [self.watts_per_kelvin(i) for i in (0, 1)]
        element = self.network("dut", range(4))
        dut = [m.of(*(element(i, j) for i in rows for j in cols)) for rows in ((0, 1), (2, 3)) for cols in ((0, 1), (2, 3))]
        tuners = [self.network(f"states.{n}.tuner", (2, 3), True) for n in range(count)]
        gammas = [m.of(*(element(i, j) for i in (2, 3) for j in (2, 3))) for element in tuners]
        matches = [self.network(f"receivers.{i}", (0,))(0, 0) for i in (0, 1)]
        alone = [self.kelvin(f"states.{n}.receiverNoise", units) for n in range(count)]
        noise = [self.receiver(matches[i], [m.at(g, i, i) for g in gammas], [k[i] for k in alone], room, 1.0) for i in (0, 1)]
        receivers = (m.of(matches[0], 0, 0, matches[1]), *zip(*noise))
        reads = [self.kelvin(f"states.{n}.outputNoise", units, coherences[n] if coherences else 0.0) for n in range(count)]
        states, coherences = zip(*(self.state(g, dut, receivers, read, room) for g, read in zip(gammas, reads)))
        own, back, re, im = self.fit(states)
        t = (own + back + np.sqrt((own + back) ** 2 - re * re - im * im)) / 2
        gamma = -(re + 1j * im) / (2 * t)
        y = (1 - gamma) / ((1 + gamma) * 100)
        return np.stack([10 * np.log10(1 + t - back), 25 * (own + back - re), gamma.real, gamma.imag, 10 * np.log10(1 + own), y.real, y.imag]), coherences


def load(path):
    data = json.load(open(path))
    for reading in data.values():
        if isinstance(reading, dict) and "s" in reading:
            ports = reading["s"]["rows"]
            reading["s"] = np.array(reading["s"]["data"]).view(complex).reshape(-1, ports, ports).transpose(1, 2, 0).copy()
        if isinstance(reading, dict) and "watts" in reading:
            reading["watts"] = np.array(reading["watts"])
    return data


if __name__ == "__main__":
    data, algebra, batch = load(sys.argv[1]), {"linalg": Linalg, "unrolled": Unrolled}[sys.argv[2]], int(sys.argv[3])
    wall, cpu, random = time.perf_counter(), time.process_time(), np.random.default_rng(1)
    nominal, coherences = Trials(data, algebra, 1, random, 0.0).run()
    samples = np.concatenate([Trials(data, algebra, batch, random).run(coherences)[0] for _ in range(data["trials"] // batch)], 1)
    low, high = np.quantile(samples, [0.025, 0.975], axis=1)
    times = {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu}
    print(json.dumps({**times, "version": np.__version__, "values": nominal[:4, 0].tolist(), "u95": ((high - low) / 2)[:4].tolist()}))
