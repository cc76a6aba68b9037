import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { z } from "zod";

/**
 * What instruments still hold after the process that simulated them has died. Benches may share the folder: a file is
 * replaced in one step, and a bench prefers what it wrote itself. With no folder, nothing outlives the bench.
 */
export class Memory {
  readonly #own = new Map<string, unknown>();

  constructor(private readonly folder: string | undefined) {}

  /** A client chooses part of the key, so it never becomes a path. */
  #path(folder: string, key: string): string {
    return join(folder, `virtual-${createHash("sha256").update(key).digest("hex").slice(0, 24)}.json`);
  }

  /** Undefined if it is absent or damaged. */
  read<T>(key: string, schema: z.ZodType<T>): T | undefined {
    if (this.#own.has(key)) return this.#own.get(key) as T;
    if (!this.folder) return undefined;
    try {
      return schema.parse(JSON.parse(readFileSync(this.#path(this.folder, key), "utf8")).value);
    } catch {
      return undefined;
    }
  }

  write(key: string, value: unknown): void {
    if (this.folder) {
      const path = this.#path(this.folder, key);
      const draft = `${path}.${randomUUID()}.tmp`;
      mkdirSync(this.folder, { recursive: true });
      try {
        writeFileSync(draft, JSON.stringify({ key, value }));
        renameSync(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
    }
    this.#own.set(key, value);
  }

  delete(key: string): void {
    this.#own.delete(key);
    if (this.folder) rmSync(this.#path(this.folder, key), { force: true });
  }
}
