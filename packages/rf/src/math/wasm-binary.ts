// As much of WebAssembly's binary format as a module of one function needs. The names are the specification's.
import { isMathFunction, type Operation } from "./operations.js";

/** Bytes, nested in any way. */
export type Code = number | readonly Code[];

const unsigned = (n: number): Code => (n < 128 ? n : [(n & 127) | 128, unsigned(n >>> 7)]);
const signed = (n: number): Code => (n >= -64 && n < 64 ? n & 127 : [(n & 127) | 128, signed(n >> 7)]);
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
/** A memory argument: aligned to 2³ bytes, and an offset. */
const at = (offset: number): Code => [3, unsigned(offset)];
const eightFrom = (start: number): number[] => Array.from({ length: 8 }, (_, i) => start + i);

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b };

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number): Code => [0x21, unsigned(index)],
};

export const i32 = {
  const: (n: number): Code => [0x41, signed(n)],
  load: (offset: number): Code => [0x28, 2, unsigned(offset)],
  eqz: 0x45,
  ltS: 0x48,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
};

export const v128 = {
  load: (offset: number): Code => [simd(0x00), at(offset)],
  load64Splat: (offset: number): Code => [simd(0x0a), at(offset)],
  store: (offset: number): Code => [simd(0x0b), at(offset)],
  and: simd(0x4e),
  or: simd(0x50),
  bitselect: simd(0x52),
  anyTrue: simd(0x53),
};

export const i64x2 = {
  shiftLeft: (bits: number): Code => [i32.const(bits), simd(0xcb)],
  shiftRight: (bits: number): Code => [i32.const(bits), simd(0xcd)],
  add: simd(0xce),
  sub: simd(0xd1),
};

export const f64x2 = {
  /** In both lanes. */
  const(value: number): Code {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setFloat64(0, value, true);
    const lane = [...new Uint8Array(bytes.buffer)];
    return [simd(0x0c), lane, lane];
  },
  /** That lane of each of two vectors. */
  lanes: (lane: number): Code => [simd(0x0d), eightFrom(8 * lane), eightFrom(16 + 8 * lane)],
  splat: simd(0x14),
  ge: simd(0x4c),
  root: simd(0xef),
  "+": simd(0xf0),
  "-": simd(0xf1),
  "*": simd(0xf2),
  "/": simd(0xf3),
};

/** An operation on vectors. */
export function inLanes(operation: Operation, operands: readonly Code[]): Code {
  if (isMathFunction(operation)) throw new RangeError(`WebAssembly has no ${operation}`);
  if (operation !== "choose") return [operands, f64x2[operation]];
  const [value, least, then, otherwise] = operands;
  return [then, otherwise, value, least, f64x2.ge, v128.bitselect];
}

/** Of two values, the first if the condition after them holds. */
export const SELECT = 0x1b;
const END = 0x0b;

/** A `loop` whose last instruction is `br_if 0`. */
export const doWhile = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, END];

function flat(code: Code, into: number[] = []): number[] {
  if (typeof code === "number") into.push(code);
  else for (let n = 0; n < code.length; n++) flat(code[n], into);
  return into;
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => vector(flat(code));
const name = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

/** A module that imports `scratch.memory`, and exports `run`, which gives an i32. `locals` are counts, each with its type. */
export function moduleOf(
  parameters: readonly number[],
  locals: readonly [number, number][],
  body: Code,
): Uint8Array<ArrayBuffer> {
  const section = (id: number, item: Code): Code => [id, sized(vector([item]))];
  const declared = vector(locals.map(([count, type]) => [unsigned(count), type]));
  const code = flat([declared, body, END]);
  const codeHead = flat([1, unsigned(code.length)]);
  const head = flat([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // "\0asm", version 1
    section(1, [0x60, vector(parameters), vector([TYPE.i32])]), // the type
    section(2, [name("scratch"), name("memory"), 0x02, 0x00, 0]), // the import: a memory of any size
    section(3, 0), // the function
    section(7, [name("run"), 0x00, 0]), // the export
    [10, unsigned(codeHead.length + code.length), codeHead], // the code, which is too long to go through twice
  ]);
  return new Uint8Array(head.concat(code));
}

/** Undefined where the engine refuses it, as on a processor without vectors or in a page whose policy forbids it. */
export function compiled(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module | undefined {
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return undefined;
  }
}
