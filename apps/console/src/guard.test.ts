import { readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { repository, scratchFolder, testLab } from "../../../test/lab.support.js";
import { QUICK, testConsole } from "./console.support.js";
import { DroppedFiles, UPLOAD_LIMITS } from "./dropped-files.js";
import { isOwnHost } from "./guard.js";

const START = { method: "POST", body: JSON.stringify({ path: "a.yaml", text: QUICK, bench: "virtual" }) };

test("it listens on loopback, and answers nothing without its token", async () => {
  const { served, url, token, send, api } = await testConsole(undefined, { host: "" });
  expect([url.hostname, served.local]).toEqual(["127.0.0.1", true]);
  for (const path of ["/", "/page.js", "/api/project", "/api/live", "/api/runs", "/nothing"]) {
    expect((await send(path, { headers: {} })).status, path).toBe(401);
    expect((await send(`${path}?token=${token.slice(1)}`, { headers: {} })).status, path).toBe(401);
  }
  expect((await send("/api/start", { ...START, headers: { authorization: "Bearer " } })).status).toBe(401);
  expect((await api("live")).phase).toBe("idle");
  const page = await send(`/?token=${token}`, { headers: {} });
  expect(page.status).toBe(200);
  expect(page.headers["content-security-policy"]).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect((await testConsole()).token).not.toBe(token);
});

test("the token does not excuse another Host or Origin", async () => {
  const { url, token, send, api } = await testConsole();
  const start = async (headers) => (await send(`/api/start?token=${token}`, { ...START, headers })).status;
  for (const host of ["other.example", "127.0.0.1.other.example", "localhost.other.example"])
    expect(await start({ host: `${host}:${url.port}` }), host).toBe(403);
  for (const origin of ["http://other.example", "null", "http://127.0.0.1:1"])
    expect(await start({ origin }), origin).toBe(403);
  expect((await api("live")).phase).toBe("idle");
  expect(await start({ host: `localhost:${url.port}`, origin: `http://localhost:${url.port}` })).toBe(200);
});

test("a server that was told to listen elsewhere takes addresses and its own name, but no other name", () => {
  const hosts = ["192.0.2.7:8290", "[2001:db8::7]:8290", "bench.example:8290", "other.example", "a@127.0.0.1", ""];
  expect(hosts.map((host) => isOwnHost(host, "bench.example"))).toEqual([true, true, true, false, false, false]);
  expect(hosts.some((host) => isOwnHost(host, "127.0.0.1"))).toBe(false);
});

test("uploads are limited, and take plain names only", async () => {
  const { token, send, api } = await testConsole();
  const headers = { authorization: `Bearer ${token}`, "content-length": UPLOAD_LIMITS.fileBytes + 1 };
  expect((await send("/api/dropped?name=large.csv", { method: "PUT", headers })).status).toBe(413);
  expect((await send("/api/check", { method: "POST", headers: { ...headers, "content-length": 5e6 } })).status).toBe(
    413,
  );
  const unannounced = { authorization: `Bearer ${token}`, "transfer-encoding": "chunked" };
  const body = Buffer.alloc(4 * 2 ** 20 + 1);
  expect((await send("/api/check", { method: "POST", headers: unannounced, body })).status).toBe(413);
  for (const name of ["../a.csv", "a\\b.csv", "..", ""])
    expect((await send(`/api/dropped?name=${encodeURIComponent(name)}`, { method: "PUT", body: "1" })).status).toBe(
      400,
    );
  expect((await api("project")).dropped).toEqual([]);

  const [files, full] = [new DroppedFiles(), new Uint8Array(UPLOAD_LIMITS.fileBytes)];
  for (const name of ["a", "b", "c", "d", "a"]) files.add(name, full);
  expect(() => files.add("e", new Uint8Array(1))).toThrow(/e does not fit/);
});

test("it reads no file outside the project, by a path or through a link", async () => {
  const outside = scratchFolder({ "private.yaml": `${QUICK}title: kept apart`, "bench.yaml": "virtual: {}" });
  const folder = scratchFolder({ "own.yaml": QUICK });
  // A junction needs no special rights on Windows.
  symlinkSync(outside, join(folder, "linked"), "junction");
  const { api, send } = await testConsole(folder);
  for (const place of [outside, relative(folder, outside), "linked"]) {
    const path = join(place, "private.yaml");
    await expect(api(`recipe?path=${encodeURIComponent(path)}`)).rejects.toThrow(/outside the project/);
    await expect(api("recipe", { path: join(place, "new.yaml"), text: QUICK })).rejects.toThrow(/outside the project/);
    for (const order of [
      { text: `${QUICK}data: { dut: '${path}' }` },
      { text: QUICK, bench: join(place, "bench.yaml") },
    ])
      expect((await api("check", { path: "own.yaml", ...order })).problem).toMatch(/outside the project/);
  }
  await expect(api(`recipe?path=${encodeURIComponent(join(outside, "absent.yaml"))}`)).rejects.toThrow(/outside/);
  expect((await api("project")).recipes).toEqual(["own.yaml"]);
  expect((await send("/../package.json")).status).toBe(404);
});

test("a stored run does not lead it to files outside the project", async () => {
  const [folder, amplifiers] = [scratchFolder(), repository("reference", "amplifiers")];
  const text = "virtual: { dut: { s: uhf-high-cmrr.s4p, noise: uhf-high-cmrr.noise.csv } }";
  const handle = testLab({ cwd: folder }).run(
    { name: "a.yaml", directory: folder, text: QUICK },
    { bench: { name: "bench.yaml", directory: amplifiers, text }, operator: { connect: async () => handle.stop() } },
  );
  await expect(handle.done).rejects.toThrow(/stopped/);
  const { api, until } = await testConsole(folder);
  await api("runs/last/resume", {});
  expect((await until("failed", "waiting")).error).toMatch(/outside the project/);
});

test("it writes only recipes, never over another's change, and takes no dropped bench", async () => {
  const folder = scratchFolder({ "a.yaml": QUICK, "bench.yaml": "virtual: {}" });
  const { api, send } = await testConsole(folder);
  const text = `${QUICK}title: changed\n`;
  await expect(api("recipe", { path: "a.yaml", text, was: "older" })).rejects.toThrow(/not as this page opened it/);
  await expect(api("recipe", { path: "bench.yaml", text, was: "virtual: {}" })).rejects.toThrow(/exists/);
  await expect(api("recipe", { path: "b.yaml", text: "virtual: {}" })).rejects.toThrow(/needs a `method`/);
  await expect(api("recipe", { path: "package.json", text })).rejects.toThrow(/ends in .yaml/);
  await expect(api("recipe", { path: ".noisewave/a.yaml", text })).rejects.toThrow(/hidden/);
  await api("recipe", { path: "a.yaml", text, was: QUICK });
  expect(readFileSync(join(folder, "a.yaml"), "utf8")).toBe(text);

  await send("/api/dropped?name=bench.yaml", { method: "PUT", body: "virtual: {}" });
  await expect(api("start", { path: "a.yaml", text, bench: ".dropped/bench.yaml" })).rejects.toThrow(
    /cannot be the bench/,
  );
  expect((await api("project")).benches).toEqual(["virtual", "bench.yaml"]);
});

test("it reads no hidden file, also through a link", async () => {
  const folder = scratchFolder({ ".secret.yaml": "password: hunter2" });
  symlinkSync(join(folder, ".secret.yaml"), join(folder, "open.yaml"));
  const { api } = await testConsole(folder);
  for (const path of [".secret.yaml", "open.yaml"]) await expect(api(`recipe?path=${path}`)).rejects.toThrow(/hidden/);
  const { problem } = await api("check", { path: "a.yaml", text: `${QUICK}data: { dut: .secret.yaml }\n` });
  expect(problem).toMatch(/hidden/);
});
