// A program as WebAssembly that takes two neighbouring points at a time, one in each lane of a vector.
import { Arena } from "./arena.js";
import { type Instruction, isVariable, type Loop, type Program, type Real, type Slot } from "./listing.js";
import { isMathFunction } from "./operations.js";
import {
  type Code,
  compiled,
  doWhile,
  f64x2,
  i32,
  inLanes,
  local,
  moduleOf,
  SELECT,
  TYPE,
  v128,
} from "./wasm-binary.js";

const BYTES = Float64Array.BYTES_PER_ELEMENT;

type Exported = (...parameters: number[]) => number;

class Translation {
  readonly #blocks: Program["blocks"];
  /** The parameters, then the i32 locals, then the vectors as they come up. */
  readonly #locals = new Map<string, number>();
  readonly #parameters: number[];
  readonly #integers: number;

  constructor(private readonly program: Program) {
    this.#blocks = program.blocks;
    const blocks = this.#blocks.map((_, block) => `block ${block}`);
    const integers = ["t", "f", "p", ...blocks.map((_, block) => `entry ${block}`)];
    for (const name of ["trials", "width", ...blocks, ...integers]) this.#index(name);
    this.#parameters = [
      TYPE.i32,
      TYPE.i32,
      ...this.#blocks.map(({ extent }) => (extent === "number" ? TYPE.f64 : TYPE.i32)),
    ];
    this.#integers = integers.length;
  }

  bytes(): Uint8Array<ArrayBuffer> {
    const { eachTrial, eachPoint } = this.program;
    const [t, f, width] = ["t", "f", "width"].map((name) => this.#get(name));
    const lastPair = [width, i32.const(2), i32.sub];
    const pair = [
      // Of an odd width, the last pair overlaps the one before it.
      this.#set("f", [f, lastPair, f, lastPair, i32.ltS, SELECT]),
      this.#set("p", [t, width, i32.mul, f, i32.add]),
      this.#findEntries("point", "p"),
      this.#findEntries("frequency", "f"),
      eachPoint.map((each) => this.#instruction(each)),
      this.#set("f", [f, i32.const(2), i32.add]),
    ];
    const trial = [
      this.#findEntries("trial", "t"),
      eachTrial.map((each) => this.#instruction(each)),
      this.#set("f", i32.const(0)),
      doWhile(pair, [f, width, i32.ltS]),
      this.#set("t", [t, i32.const(1), i32.add]),
    ];
    const body = [doWhile(trial, [t, this.#get("trials"), i32.ltS]), this.#get("not zero"), v128.anyTrue, i32.eqz];
    const vectors = this.#locals.size - this.#parameters.length - this.#integers;
    return moduleOf(
      this.#parameters,
      [
        [this.#integers, TYPE.i32],
        [vectors, TYPE.v128],
      ],
      body,
    );
  }

  #index(name: string): number {
    if (!this.#locals.has(name)) this.#locals.set(name, this.#locals.size);
    return this.#locals.get(name) as number;
  }

  #get = (name: string): Code => local.get(this.#index(name));
  #set = (name: string, value: Code): Code => [value, local.set(this.#index(name))];
  #value = (real: Real): Code => (isVariable(real) ? this.#get(real) : f64x2.const(Number(real)));

  /** The address of the present entry, in each block of that extent. */
  #findEntries(extent: string, counter: string): Code {
    return this.#blocks.map((layout, block) => {
      const offset = [this.#get(counter), i32.const(layout.stride * BYTES), i32.mul];
      return layout.extent === extent
        ? this.#set(`entry ${block}`, [this.#get(`block ${block}`), offset, i32.add])
        : [];
    });
  }

  /** The complex number that starts at a slot, of the first point and of the second. */
  #complexPair({ block, index }: Slot): Code[] {
    const { stride } = this.#blocks[block];
    return [index, index + stride].map((place) => [this.#get(`entry ${block}`), v128.load(place * BYTES)]);
  }

  #load({ block, index }: Slot): Code {
    const { extent, stride } = this.#blocks[block];
    if (extent === "number") return [this.#get(`block ${block}`), f64x2.splat];
    if (extent === "trial") return [this.#get(`entry ${block}`), v128.load64Splat(index * BYTES)];
    if (stride === 1) return [this.#get(`entry ${block}`), v128.load(0)];
    const part = index % 2;
    const names = [0, 1].map((point) => `${block}[${index - part}] of point ${point}`);
    const fetch = this.#locals.has(names[0])
      ? []
      : this.#complexPair({ block, index: index - part }).map((number, point) => this.#set(names[point], number));
    return [fetch, names.map(this.#get), f64x2.lanes(part)];
  }

  /** A real part waits for its imaginary part, which comes next. */
  #store({ block, index }: Slot, value: Code): Code {
    const { stride } = this.#blocks[block];
    const entry = this.#get(`entry ${block}`);
    if (stride === 1) return [entry, value, v128.store(0)];
    if (index % 2 === 0) return this.#set("real part", value);
    const start = (point: number) => (point * stride + index - 1) * BYTES;
    return [0, 1].map((point) => [entry, this.#get("real part"), value, f64x2.lanes(point), v128.store(start(point))]);
  }

  #instruction(each: Instruction): Code {
    const operands = each.of.map(this.#value);
    switch (each.operation) {
      case "load":
        return this.#set(each.into, this.#load(each.from));
      case "store":
        return this.#store(each.at, operands[0]);
      case "expect zero":
        return this.#set("not zero", [this.#complexPair(each.at), v128.or, this.#get("not zero"), v128.or]);
      default:
        return this.#set(each.into, inLanes(each.operation, operands));
    }
  }
}

/**
 * For a width of two or more, with the results in the active arena, which must have room for copies of the operands that
 * lie elsewhere. Undefined where the engine refuses it, or the program needs a function of `Math`.
 */
export function simdLoop(program: Program): Loop | undefined {
  if ([...program.eachTrial, ...program.eachPoint].some(({ operation }) => isMathFunction(operation))) return undefined;
  const module = compiled(new Translation(program).bytes());
  if (!module) return undefined;
  const linked = new WeakMap<WebAssembly.Memory, Exported>();
  return (trials, width, blocks) => {
    const arena = Arena.active as Arena;
    const memory = arena.memory as WebAssembly.Memory;
    let run = linked.get(memory);
    if (!run) {
      run = new WebAssembly.Instance(module, { scratch: { memory } }).exports.run as Exported;
      linked.set(memory, run);
    }
    const { used } = arena;
    const parameters = [trials, width];
    for (const block of blocks) parameters.push(typeof block === "number" ? block : arena.addressOf(block));
    // The copies are needed only for this call, so that the next finds their place in the cache.
    arena.used = used;
    return run(...parameters) === 1;
  };
}
