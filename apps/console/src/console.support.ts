// A console on a free port of loopback, in this process.
import { request } from "node:http";
import { setTimeout } from "node:timers/promises";
import { decodeStored } from "@noisewave/core";
import { onTestFinished } from "vitest";
import { scratchFolder, testLab } from "../../../test/lab.support.js";
import { serveConsole } from "./server.js";

export const QUICK = `method: coupler-free
sweep: { start: 100 MHz, stop: 500 MHz, points: 5 }
ambient: 296.5 K
uncertainty: { trials: 100 }
`;

/** The reference amplifier has under 5 dB here. The bench's unit A3 has 7 dB. */
export const LOT_FILES = {
  "a.yaml": `method: y-factor
sweep: [100 MHz, 300 MHz, 500 MHz]
ambient: 296.5 K
uncertainty: { trials: 100 }
limits: [{ column: nfDb, max: 6 dB }]
`,
  "bench.yaml": "virtual: { units: { A3: { s: noisy.s2p } } }\n",
  "noisy.s2p": "# MHz S MA R 50\n50 0 0 10 0 0 0 0 0\n600 0 0 10 0 0 0 0 0\n50 7 0 0 1\n600 7 0 0 1\n",
};

export async function testConsole(folder = scratchFolder(), options = {}) {
  const served = await serveConsole({ folder, port: 0, openLab: testLab, ...options });
  onTestFinished(served.close);
  return { served, ...consoleClient(served.urls[0]) };
}

export function consoleClient(address) {
  const url = new URL(address);
  const token = url.searchParams.get("token");

  /** Unlike `fetch`, it sends the path and the headers as they are given. */
  const send = (path, { method = "GET", headers = { authorization: `Bearer ${token}` }, body } = {}) =>
    new Promise((resolve, reject) => {
      const sent = request(
        { host: "127.0.0.1", port: url.port, path, method, headers, agent: false },
        async (reply) => {
          const text = Buffer.concat(await reply.toArray()).toString();
          resolve({ status: reply.statusCode, headers: reply.headers, text });
        },
      );
      sent.on("error", reject).end(body);
    });

  /** GET, or POST if there is a body. It rejects with the server's message. */
  async function api(path, body = undefined) {
    const { status, text } = await send(`/api/${path}`, body && { method: "POST", body: JSON.stringify(body) });
    if (status !== 200) throw new Error(text);
    return decodeStored(text);
  }

  async function until(...phases) {
    for (; ; await setTimeout(10)) {
      const state = await api("live");
      if (phases.includes(state.phase)) return state;
      if (state.phase === "failed") throw new Error(state.error);
    }
  }

  return { url, token, send, api, until };
}
