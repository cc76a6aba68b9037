import { once } from "node:events";
import { expect, test } from "vitest";
import { openBench, terminalAt } from "../bench.support.js";

async function openAdapter() {
  const { bench } = await openBench({ prologix: ["vna", "supply"] });
  const [, , port, gpib] = bench.instruments.vna.address.split("::");
  expect(bench.instruments.supply.address).toBe(`PRLGX-TCPIP::127.0.0.1::${port}::5::INSTR`);
  return { port, gpib, ...terminalAt(port) };
}

test("each instrument answers at its own address, when it is asked to talk", async () => {
  const { ask, gpib } = await openAdapter();
  expect(await ask(`++auto 0\n++addr ${gpib}\n*IDN?\n++spoll`)).toBe("16");
  expect(await ask("++addr 5\n*IDN?\n++read eoi")).toMatch(/E36312A/);
  expect(await ask(`++addr ${gpib}\n++read eoi`)).toMatch(/ZVA24/);
  expect(await ask("*IDN?\n++clr\n++spoll")).toBe("0");
});

test("at power-on it reads after every write, which an instrument takes for an error", async () => {
  const { ask } = await openAdapter();
  expect(await ask("++addr 5\nVOLT 1\nSYST:ERR?")).toMatch(/^-420/);
});

test("a plus or a line feed reaches the instrument only behind an ESC", async () => {
  const { ask } = await openAdapter();
  const errorOf = (bytes) => ask(`${bytes}\nSYST:ERR?\n++read`);
  expect(await errorOf("++auto 0\n++addr 5\nA+B")).toBe('-113,"Undefined header;AB"');
  expect(await errorOf("A\x1b+B")).toBe('-102,"Syntax error;A+B"');
  expect(await errorOf("*IDN?\x1b\nVOLT 1")).toMatch(/^-410/);
});

test("a second client cuts off the first, and finds its settings", async () => {
  const { ask, socket, port } = await openAdapter();
  await ask("++addr 5\n++ver");
  const closed = once(socket.resume(), "close");
  expect(await terminalAt(port).ask("++addr")).toBe("5");
  await closed;
});
