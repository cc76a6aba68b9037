// The memory that a `Scratch` lends out. Where it can be, it is WebAssembly's, so that a SIMD loop reaches its blocks.

const PAGE_BYTES = 65_536;
/** The engine counts even the pages that are never written, and collects all its garbage when they are many. */
const FIRST_BYTES = 2 ** 21;
const GROWTH = 4;
/** Addresses stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 30;
/** Each block starts a cache line. */
const ALIGNMENT = 64;

export const roomFor = (length: number): number =>
  Math.ceil((length * Float64Array.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;

export function wasmMemory(bytes: number): WebAssembly.Memory | undefined {
  try {
    return bytes <= MOST_BYTES ? new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) }) : undefined;
  } catch {
    // `--jitless` has no WebAssembly. And a memory reserves gigabytes of addresses, which a limit on the process may not allow.
    return undefined;
  }
}

/** Blocks whose entries for the first `width` points come again and again, as a reading's do from trial to trial. */
export interface Repeating {
  width: number;
  blocks: WeakSet<Float64Array>;
}

export class Arena {
  /** That of the `Scratch` in use. */
  static active: Arena | undefined;

  memory: WebAssembly.Memory | undefined;
  repeating: Repeating | undefined;
  used = 0;
  #buffer = new ArrayBuffer(0);
  #bytes = 0;

  /** Makes it the active one while `compute` runs. The blocks that it lent before are void. */
  use<T>(compute: () => T, repeating?: Repeating): T {
    const outer = Arena.active;
    this.used = 0;
    this.repeating = repeating;
    Arena.active = this;
    try {
      return compute();
    } finally {
      Arena.active = outer;
    }
  }

  /** The next so many bytes will all come from one memory. A full one is left to the blocks that it holds. */
  reserve(bytes: number): void {
    if (this.used + bytes <= this.#bytes) return;
    this.#bytes = Math.max(FIRST_BYTES, Math.min(GROWTH * this.#bytes, MOST_BYTES), bytes);
    this.memory = wasmMemory(this.#bytes);
    this.#buffer = this.memory?.buffer ?? new ArrayBuffer(this.#bytes);
    this.used = 0;
  }

  take(length: number): Float64Array {
    const bytes = roomFor(length);
    this.reserve(bytes);
    this.used += bytes;
    return new Float64Array(this.#buffer, this.used - bytes, length);
  }

  /** Where a block lies in the memory, or else where a copy of it does. */
  addressOf(block: Float64Array): number {
    if (block.buffer === this.#buffer) return block.byteOffset;
    const copy = this.take(block.length);
    copy.set(block);
    return copy.byteOffset;
  }
}
