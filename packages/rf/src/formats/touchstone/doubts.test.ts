import { expect, test } from "vitest";
import { bytesOf, expectClose, refusal } from "../formats.support.js";
import { type NetworkOptions, readNetwork } from "../index.js";
import { parseTouchstone } from "./read.js";

const read = (text: string, options: NetworkOptions) => readNetwork(bytesOf(text), options).network;
const codes = (text: string, name: string) => parseTouchstone(bytesOf(text), { name }).warnings.map(({ code }) => code);

// Only the third row's first element is set: Sdd21 = 2 in a PNA's order.
const fourPort = `# Hz S RI R 50\n1 ${"0 ".repeat(16)}2 ${"0 ".repeat(15)}\n`;
const balanced = "!S4P File: Measurements: <Sdd11,Sdc11,Sdd12,Sdc12>,\n!<Scd11,Scc11,Scd12,Scc12>,\n";

test("mixed mode that only the comments state needs `modes`", () => {
  const [text, name] = [balanced + fourPort, "a.s4p"];
  expect(codes(text, name)).toEqual(["mixed-mode-in-comments"]);
  expect(refusal(() => read(text, { name }))).toContain('`modes: "D1,2 C1,2 D3,4 C3,4"`');
  const { data } = read(text, { name, modes: "D1,2 C1,2 D3,4 C3,4" }).s;
  expectClose(data.subarray(16), [1, 0, -1, 0, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0, 0]);
  expect(read(text, { name, modes: "single-ended" }).s.data[16]).toBe(2);
  expect(refusal(() => read(text, { name, modes: "D1,2 C1,2" }))).toMatch(/`modes` .*each of the 4 ports/);
});

test.each([
  ["! Mixed-mode S-parameters\n", true],
  ["! Port[1] = Diff1\n! Port[2] = Comm1\n", true],
  ["! freq re:Sdd11 im:Sdd11 re:Sdd12 im:Sdd12 re:Sdc11 im:Sdc11 re:Sdc12 im:Sdc12\n", true],
  ["! Sdd21 is about 12 dB\n", false],
  ["! To check the single-ended to mixed-mode conversion\n", false],
  [
    "!Correction: Sdd11 Sdd21 Sdd12 Sdd22\n!Balanced Topology: BBAL\n!S4P File: Measurements: <S11,S12,S13,S14>,\n",
    false,
  ],
])("the comment %j is doubtful: %s", (comment, doubtful) => {
  expect(codes(comment + fourPort, "a.s4p")).toEqual(doubtful ? ["mixed-mode-in-comments"] : []);
});

test("R 1.00 needs `reference`", () => {
  const [text, name] = ["# HZ S RI R 1.00\n1 0 0\n", "a.s1p"];
  expect(codes(text, name)).toEqual(["doubtful-reference"]);
  expect(refusal(() => read(text, { name }))).toContain("`reference: 50 ohm`");
  expectClose(read(text, { name, reference: 50 }).s.data, [0, 0]);
  expectClose(read(text, { name, reference: [75] }).s.data, [0.2, 0]);
  expect(refusal(() => read(text, { name, reference: [50, 50] }))).toMatch(/`reference` needs/);
  expect(refusal(() => read(text, { name, reference: "comments" }))).toMatch(/finds 0 for 1 frequencies/);
});

test("port impedances in comments need `reference`, unless they agree with the option line", () => {
  const [text, name] = ["# RI\n1 0 0\n! Port Impedance75 0\n2 0 0\n! Gamma 0 1\n! Port Impedance 50 50\n", "a.s1p"];
  expect(codes(text, name)).toEqual(["port-impedances-in-comments"]);
  expect(codes("! Data is not renormalized\n# RI\n1 0 0\n! Port Impedance50 0\n", name)).toEqual([]);
  expect(refusal(() => read(text, { name }))).toMatch(/line 3.*`reference: comments`/);
  expectClose(read(text, { name, reference: 50 }).s.data, [0, 0, 0, 0]);
  // No reflection means a load of Z, or of its conjugate for power waves: Γ = ±j50/(100 ± j50).
  expectClose(read(text, { name, reference: "comments" }).s.data, [0.2, 0, 0.2, 0.4]);
  const power = `! S-parameter uses the power definition\n${text}`;
  expectClose(read(power, { name, reference: "comments" }).s.data, [0.2, 0, 0.2, -0.4]);
});

// A through between Z1 = 30 + j40 and Z2 = 50. S21·(Z1 + Z2)/2 is √(Z1·Z2) in travelling waves, √(R1·R2) in power
// waves, and Z2·k2/k1 with k = √R/|Z| in pseudo-waves.
test.each([
  ["traveling", "0 -0.5 1.1180339887499 -7.105427357601e-17 1.1180339887499 -7.105427357601e-17 0 0.5"],
  ["power", "0.4 0.3 0.77459666924148 -0.38729833462074 0.77459666924148 -0.38729833462074 0 0.5"],
  ["pseudo", "0 -0.5 1.2909944487358 -0.6454972243679 0.77459666924148 0.38729833462074 0 0.5"],
])("a through in %s waves is a through in 50 Ω", (definition, values) => {
  const impedances = "! Port Impedance 30 40 0 0\n! 0 0 50 0\n";
  const text = `! S-parameter uses the ${definition} definition\n# RI\n1 ${values}\n${impedances}`;
  expectClose(read(text, { name: "a.s2p", reference: "comments" }).s.data, [0, 0, 1, 0, 1, 0, 0, 0]);
});
