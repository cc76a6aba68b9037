import { expect, test } from "vitest";
import { bytesOf, expectClose, refusal } from "../formats.support.js";
import { readNetwork, readTraces } from "../index.js";

const read = (text, options = {}) => readTraces(bytesOf(text), { name: "a.csv", ...options });

const tekTrace = (title, rows) =>
  `[Trace]\n${title},,dBm,-1,2\nNumberPoints,2\nXStart,1000000000,Hz\nXStop,2000000000,Hz\n${rows}\n`;
const tek = (...traces) =>
  `Spectrum 1,1/2/2020\n[Parameters]\nResolution Bandwidth,3000000,Hz\n\n[Traces]\n${traces.join("")}`;
const anritsuTrace = (letter, rows) => `# Begin TRACE ${letter} Data\n${rows}\n\n# Data Done\n`;
const anritsuSetup = (letter) => `# Begin TRACE ${letter} Setup\nRBW=3.000000\nUNITS=0.000000\n# Setup Done\n`;

// Each holds 1 and 10 pW, then 100 and 1000 pW, at 1 and 2 GHz.
test.each([
  ["Tektronix", tek(tekTrace("Trace 1", "-90,1000000000\n-80,2000000000"), tekTrace("Trace 2", "-70,1e9\n-60,2e9"))],
  [
    "Tektronix, levels alone or last",
    tek(tekTrace("Trace 1", "-90.0\n-80.0"), tekTrace("Trace 2", "1e9,-70\n2e9,-60")),
  ],
  [
    "Anritsu",
    `<ANRITSU>\n${anritsuSetup("A")}${anritsuSetup("B")}` +
      anritsuTrace("A", "P_0=-90.000 , 1000.000 MHz\nP_1=-80.000 , 2000.000 MHz") +
      anritsuTrace("B", "P_0, -70.000 , 1000.000 , MHz\nP_1, -60.000 , 2000.000 , MHz"),
  ],
])("reads %s", (_, text) => {
  const { frequencyHz, traces, filterHz, warnings } = read(text);
  expect([[...frequencyHz], filterHz, warnings]).toEqual([[1e9, 2e9], 3e6, []]);
  expectClose(
    traces.flatMap(({ watts }) => [...watts].map((value) => value * 1e12)),
    [1, 10, 100, 1000],
    1e-9,
  );
});

test("the sweeps of rtl_power are averaged as powers, without each row's repeated bin", () => {
  const row = (time, low, levels) => `2020-01-02, ${time}, ${low}, ${low + 2e6}, 1000000.00, 10, ${levels}\n`;
  const text =
    row("10:00:00", 1e8, "0, 10, 10") + row("10:00:00", 1.02e8, "20, 0, 0") + row("10:00:10", 1e8, "10, 10, 10");
  const { frequencyHz, traces, relative } = read(text, { unit: "dB" });
  expect([[...frequencyHz], relative]).toEqual([[100e6, 101e6, 102e6, 103e6], "dB"]);
  expectClose(traces[0].watts, [5.5, 10, 100, 1], 1e-9);
  expect(read(`sep=,\n${text.replace(/[^,\n]+/g, '"$&"')}`, { unit: "dB" }).traces).toEqual(traces);
});

test.each([
  [tek(tekTrace("Trace 1", "-90,1000000000")), /line 6: this Tektronix trace has 1 points/],
  [tek(tekTrace("Trace 1", "-90,0\n-80,1").replaceAll(",Hz", ",s")), /runs over "s"/],
  [tek("[Trace]\nXStart,1,Hz\n"), /Tektronix/],
  ["<ANRITSU>\n# Begin TRACE A Data\nP_0=-90 , 1000 MHz\n", /cut short/],
  ["<ANRITSU>\nMODE=VNA\n", /Anritsu file holds no spectrum/],
  ["2020-01-02, 10:00:00, 100000000, 104000000, 1000000.00, 10, -1, -2\n", /line 1: .*rtl_power/],
  ["! x\nBEGIN ACDATA\n# GHz S MA R 50\n", /MDIF.*Touchstone/],
  ["Title: amp\nPlotname: Noise\nFlags: real\nNo. Variables: 2\n", /SPICE raw/],
  ['{ "f": [1, 2] }', /JSON/],
  ["<!DOCTYPE html>\n<html>", /HTML/],
  ["MATLAB 5.0 MAT-file", /MATLAB/],
  ["SIMPLE  =   T", /FITS/],
])("refuses %j", (text, message) => {
  expect(refusal(() => read(text))).toMatch(message);
});

const network = (text, options = {}) => readNetwork(bytesOf(text), { name: "a.csv", ...options });
const citi = (data, arrays, list = "VAR_LIST_BEGIN\n1e9\nVAR_LIST_END") =>
  `CITIFILE A.01.00\n#NA VERSION\nNAME DATA\nVAR FREQ MAG 1\n${data}\n${list}\n${arrays.map((pair) => `BEGIN\n${pair}\nEND\n`).join("")}`;

// Each has S11 = 0.1, S12 = 0.01, S21 = 10j and S22 = −1 at 1 GHz.
test.each([
  "Freq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG),S12(DB),S12(DEG),S22(DB),S22(DEG)\n1e9,-20,0,20,90,-40,0,0,180",
  "freq[Hz];re:Trc1_S22;im:Trc1_S22;re:Trc2_S21;im:Trc2_S21;re:Trc3_S12;im:Trc3_S12;re:Trc4_S11;im:Trc4_S11;\n1e9;-1;0;0;10;0,01;0;0,1;0;",
  'freq,"S(1,1)","S(1,2)","S(2,1)","S(2,2)"\n1.0 GHz,0.1 / 0.0,0.01 / 0.0,10.0 / 90.0,1.0 / 180.0',
  "freq_MHz s11 s12 s21 s22\n1000 (0.1+0j) (1e-2+0j) 10j (-1+0j)",
  "f/GHz,|S11|,Phase (deg),|S12|,Phase (deg),|S21|,Phase (deg),|S22|,Phase (deg)\n1,.1,0,.01,0,10,90,1,180",
  `f_GHz,s11_mag,s12_mag,s21_mag,s22_mag,s11_rad,s12_rad,s21_rad,s22_rad\n1,.1,.01,10,1,0,0,${Math.PI / 2},${Math.PI}`,
  "f (GHz)\tS11M\tS11A\tS21M\tS21A\tS12M\tS12A\tS22M\tS22A\n1\t.1\t0\t10\t90\t.01\t0\t1\t180",
  citi("DATA S[1,1] RI\nDATA S[2,1] MAGANGLE\nDATA S[1,2] DBANGLE\nDATA S[2,2] RI", [
    ".1,0",
    "10, 90",
    "-40,0",
    "-1E0,0",
  ]),
  citi(
    "DATA S[1,1] RI\nDATA S[1,2] RI\nDATA S[2,1] RI\nDATA S[2,2] RI",
    [".1,0", ".01,0", "0,10", "-1,0"],
    "SEG_LIST_BEGIN\nSEG 1e9 1e9 1\nSEG_LIST_END",
  ),
])("reads the two-port %j", (text) => {
  const got = network(text);
  expect([[...got.network.frequencyHz], got.warnings]).toEqual([[1e9], []]);
  expectClose(got.network.s.data, [0.1, 0, 0.01, 0, 0, 10, -1, 0]);
});

// Each is 75 Ω, which reflects 0.2.
test.each([
  ["# Z0 = 75 ohm\nf (GHz),S11 (re),S11 (im)\n1,0,0", {}],
  ["f (GHz),S11 (re),S11 (im)\n1,0,0", { reference: 75 }],
  ["f (GHz),S22 (mag),S22 (deg)\n1,0.2,0", {}],
  ["f (GHz),Re Z11 (ohm),Im Z11 (ohm)\n1,75,0", {}],
  [`f (GHz),Re Y11 (mS),Im Y11 (mS)\n1,${1000 / 75},0`, {}],
  [`F/GHz,dB (1a),deg (1a),dB (2a),deg (2a)\n1,-3,5,${20 * Math.log10(0.2)},0`, { columns: ["dB (2a)", "deg (2a)"] }],
  [citi("DATA S[1,1] RI\nDATA PORTZ[1] RI", ["0,0", "75,0"]), { name: "a.s1p" }],
])("reads the one-port %j", (text, options) => {
  expectClose(network(text, options).network.s.data, [0.2, 0]);
});

const ONLY_S21 = "F/MHz,S21 (dB),S21 (deg)\n10,-20,-90";

test("a passive part may leave entries out, and the warning says what was assumed", () => {
  const got = network(ONLY_S21, { passive: true });
  expectClose(got.network.s.data, [0, 0, 0, -0.1, 0, -0.1, 0, 0]);
  expect(got.warnings[0].message).toMatch("S11 = 0 (matched), S12 = S21 (reciprocal), S22 = 0 (matched)");
});

test.each([
  [ONLY_S21, {}, /no S11, S12, S22\. Only a passive part/],
  ["f (GHz),S11 (re),S11 (im),S22 (re),S22 (im)\n1,0,0,0,0", { passive: true }, /no S12, S21/],
  ["f (GHz),S21 (dB)\n1,-3", { passive: true }, /size and its phase/],
  ["f (GHz),S11,S11 (deg)\n1,-3,0", {}, /size and its phase/],
  ["f (GHz),S11 (mag),S11 (deg)\n1,-3,0", {}, /negative/],
  ["f (GHz),S11 (dB),S11 (deg)\n1,-3,\n2,-3,0", {}, /line 2: .*no value/],
  ["f (GHz),Sdd21 (dB),Sdd21 (deg)\n1,-3,0", {}, /mixed-mode/],
  [citi("VAR bias MAG 2\nDATA S[1,1] RI", ["0,0"]), {}, /line 5: .*more than one sweep/],
  [citi("DATA S[1,1] RI", ["0,0\n0,0"]), {}, /announce/],
  ["VAR bias = 1\nBEGIN ACDATA\n# GHz S MA R 50\n", { name: "a.s2p" }, /MDIF/],
])("refuses the network %j", (text, options, message) => {
  expect(refusal(() => network(text, options))).toMatch(message);
});

test("`rn` settles a comment that contradicts the format", () => {
  const text = "# GHz S MA R 50\n2 .5 0 5 0 .05 0 .4 0\n! f NFmin mag ang Rn (Ω)\n1 .5 .6 30 10\n";
  const rnOf = (rn) => {
    const got = network(text, { name: "a.s2p", rn });
    return [got.network.noise.rnOhm[0], ...got.warnings.map(({ code }) => code)];
  };
  expect([undefined, "ohms", "normalised"].map(rnOf)).toEqual([[500, "rn-unit"], [10], [500]]);
});

test("another format's words in a comment are only a comment", () => {
  const text = "! from\n! CITIFILE A.01.00\n!VAR bias = 1\n!BEGIN ACDATA\n# GHz S RI R 50\n1 0.2 0\n";
  expectClose(network(text, { name: "a.txt" }).network.s.data, [0.2, 0]);
});
