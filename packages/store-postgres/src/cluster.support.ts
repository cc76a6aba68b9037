import { execFile } from "node:child_process";
import { appendFileSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

const execute = promisify(execFile);
const DEBIAN = "/usr/lib/postgresql";

const programs = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => join(DEBIAN, version, "bin")),
  ...(process.env.PATH ?? "").split(delimiter),
].find((folder) => ["initdb", "initdb.exe"].some((name) => existsSync(join(folder, name))));

/** For `describe.skipIf`. It prints why the tests are skipped. */
export function postgresMissing(tests: string): boolean {
  if (!programs) process.stderr.write(`Skipping ${tests}: PostgreSQL's initdb is not installed.\n`);
  return !programs;
}

export interface Cluster {
  port: number;
  /** Of the user `bench`, and part of every URL. */
  password: string;
  /** Returns the URL of a new, empty database. `options` go after CREATE DATABASE. */
  createDatabase(options?: string): Promise<string>;
  start(): Promise<void>;
  /** `immediate` is a crash: the next start recovers from the log. */
  stop(mode?: "fast" | "immediate"): Promise<void>;
  restart(mode?: "fast" | "immediate"): Promise<void>;
  /** Stops the server and deletes its folder. */
  destroy(): Promise<void>;
}

export async function query(url: string, sql: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** PostgreSQL refuses to run as root. */
async function serverAccount(): Promise<{ uid: number; gid: number } | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag: string) => Number((await execute("id", [flag, "postgres"])).stdout);
  return { uid: await id("-u"), gid: await id("-g") };
}

/** Starts a throw-away PostgreSQL in a temporary folder, on a free loopback port. */
export async function startCluster(): Promise<Cluster> {
  const folder = mkdtempSync(join(tmpdir(), "noisewave-postgres-"));
  const data = join(folder, "data");
  const password = "s3cret-Kelvin290";
  const account = await serverAccount();
  writeFileSync(join(folder, "password"), password);
  if (account) for (const path of [folder, join(folder, "password")]) chownSync(path, account.uid, account.gid);
  const run = async (program: string, ...args: string[]) => {
    await execute(join(programs as string, program), ["-D", data, ...args], { ...account, cwd: folder });
  };
  await run("initdb", "-U", "bench", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "-N");
  const port = await freePort();
  // Without fsync a crash of the server still loses nothing: only one of the machine would.
  appendFileSync(
    join(data, "postgresql.conf"),
    `listen_addresses = '127.0.0.1'\nport = ${port}\nunix_socket_directories = ''\nfsync = off\nshared_buffers = 16MB\n`,
  );
  const urlOf = (database: string) => `postgres://bench:${password}@127.0.0.1:${port}/${database}`;
  let databases = 0;
  const cluster: Cluster = {
    port,
    password,
    async createDatabase(options = "") {
      const name = `lab${++databases}`;
      await query(urlOf("postgres"), `CREATE DATABASE ${name} ${options}`);
      return urlOf(name);
    },
    start: () => run("pg_ctl", "start", "-w", "-l", join(folder, "log")),
    stop: (mode = "fast") => run("pg_ctl", "stop", "-w", "-m", mode),
    async restart(mode) {
      await cluster.stop(mode);
      await cluster.start();
    },
    async destroy() {
      if (existsSync(join(data, "postmaster.pid"))) await cluster.stop("immediate");
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await cluster.start();
  return cluster;
}
