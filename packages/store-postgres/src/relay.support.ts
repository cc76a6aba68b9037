import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A loopback relay in front of a test's cluster, which fails as a network does. */
export async function startRelay(url: string) {
  const target = new URL(url);
  const pairs = new Set<{ near: Socket; far: Socket }>();
  const server = createServer((near) => {
    near.on("error", () => {});
    if (relay.down) return void near.destroy();
    const far = connect(Number(target.port), "127.0.0.1").on("error", () => {});
    pairs.add({ near, far });
    let deaf = false;
    near.on("data", (data) => {
      if (relay.loseAnswerTo && data.includes(relay.loseAnswerTo)) [deaf, relay.loseAnswerTo] = [true, ""];
      far.write(data);
    });
    near.on("end", () => far.end());
    far.on("data", (data) => deaf || near.write(data));
    far.on("close", () => near.destroy());
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const relay = {
    url: url.replace(`:${target.port}/`, `:${(server.address() as AddressInfo).port}/`),
    /** Refuses new connections. */
    down: false,
    /** The next connection that sends this text gets no more answers. */
    loseAnswerTo: "",
    /** With `near` alone, the server goes on believing in the connections. */
    cut(sides: "near" | "both") {
      for (const { near, far } of pairs) for (const socket of sides === "both" ? [near, far] : [near]) socket.destroy();
    },
    close() {
      relay.cut("both");
      server.close();
    },
  };
  return relay;
}
