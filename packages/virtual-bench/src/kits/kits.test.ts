import { describe, expect, test } from "vitest";
import { networkSweep, openBench, scatter, terminalAt } from "../bench.support.js";

const DEGREES = 180 / Math.PI;

/** A calibrated port 1, and the switch's Telnet port. */
async function reflectometer(options = {}, hertz = 300e6) {
  const { bench, role, link } = await openBench(options, { frequencyHz: [hertz] });
  const { sParameters } = await role("vna");
  const sweep = { ...networkSweep([hertz], [1]), powerW: 1e-3 };
  await link(["vna.1", "calUnit.1"]);
  await sParameters.calibrate(sweep, "kit.cal");
  const { socket, reader } = terminalAt(bench.instruments.switch.paths[0].address);
  await reader.line();
  const send = async (command) => {
    socket.write(`${command}\r\n`);
    return (await reader.line()).trim();
  };
  async function reflection(part) {
    if (part) await link(["vna.1", `${part}.1`]);
    const [re, im] = (await sParameters.measure(sweep, "kit.cal")).data;
    return { re, im, size: Math.hypot(re, im), degrees: Math.atan2(im, re) * DEGREES };
  }
  return { bench, link, send, reflection };
}

const turn = (to, from) => (to.degrees - from.degrees + 720) % 360;

describe("the terminations", () => {
  test.each([300e6, 2.5e9])("lie a quarter turn apart at %d Hz, with a little loss", async (hertz) => {
    const { reflection } = await reflectometer({}, hertz);
    const [open, short] = [await reflection("open1"), await reflection("short1")];
    const [lineOpen, lineShort] = [await reflection("lineOpen1"), await reflection("lineShort1")];
    expect(turn(open, lineOpen)).toBeCloseTo(90, 0);
    expect(turn(short, lineShort)).toBeCloseTo(90, 0);
    // The open's 50 fF turn it by 2·ω·C·Z0.
    expect(turn(short, open)).toBeCloseTo(180 + 2 * 2 * Math.PI * hertz * 50e-15 * 50 * DEGREES, 0);
    expect(open.size).toBeLessThan(0.998);
    expect(lineOpen.size).toBeLessThan(open.size - 0.005);
    expect(lineOpen.size).toBeGreaterThan(0.96);
  });

  test("have the line that the bench file names", async () => {
    const { reflection } = await reflectometer({ kitLine: "50 mm" });
    expect(turn(await reflection("open1"), await reflection("lineOpen1"))).toBeCloseTo((720 * 0.05 * 300e6) / 3e8, 0);
  });

  test("change when they are connected anew, and not while they stay", async () => {
    const { reflection, link } = await reflectometer();
    const [staying, moved] = [[], []];
    for (let n = 0; n < 40; n++) staying.push((await reflection("open2")).degrees / DEGREES);
    for (let n = 0; n < 40; n++) {
      await link();
      moved.push((await reflection("open2")).degrees / DEGREES);
    }
    // A junction ε turns a full reflection by 2·Im ε.
    expect(scatter(moved) / (2 * 5e-4)).toBeGreaterThan(0.7);
    expect(scatter(moved) / (2 * 5e-4)).toBeLessThan(1.3);
    expect(scatter(staying)).toBeLessThan(scatter(moved) / 5);
  });
});

describe("the switch", () => {
  test("is open at power-on, and has the kit on its six positions", async () => {
    const { bench, send, reflection } = await reflectometer();
    expect(await send("MN?")).toBe("MN=RC-2SP6T-A12");
    expect((await reflection("switch2")).size).toBeGreaterThan(0.97);
    const seen = [];
    for (const position of [1, 2, 3, 4, 5, 6]) {
      expect(await send(`SP6TB:STATE:${position}`)).toBe("1");
      seen.push(await reflection());
    }
    expect(seen.map(({ size }) => Math.round(10 * size))).toEqual([0, 10, 10, 10, 10, 5]);
    expect(Math.abs(turn(seen[1], seen[2]) - 180)).toBeLessThan(5);
    expect(Math.abs(turn(seen[1], seen[3]) - 90)).toBeLessThan(5);
    expect(Math.abs(turn(seen[2], seen[4]) - 90)).toBeLessThan(5);
    expect(bench.state().switch).toEqual([0, 6]);
  });

  test("refuses what it does not have", async () => {
    const { send } = await reflectometer();
    expect(await send("SP6TA:STATE:7")).toBe("0");
    expect(await send("SP6TC:STATE:1")).toMatch(/^-99 Unrecognized/);
    expect(await send(":sp6ta:state?")).toBe("0");
  });

  test("says that it has arrived when it is stuck", async () => {
    const { send, reflection } = await reflectometer({ faults: [{ kind: "stuck-switch", at: 2 }] });
    await send("SP6TA:STATE:1");
    await send("SP6TA:STATE:3");
    expect(await send("SP6TA:STATE?")).toBe("3");
    expect((await reflection("switch1")).size).toBeLessThan(0.05);
  });
});
