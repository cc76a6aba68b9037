import { type Fault, ofKind, ofTheLink } from "../../faults.js";
import type { Reply } from "../../scpi/device.js";
import type { Lab } from "../lab.js";
import { configuration, FIRMWARES, type Firmware } from "./firmware.js";
import { Motors } from "./motors.js";

const PROMPT = "CCMT->";
const hex = (value: number, digits: number) => `0x${value.toString(16).toUpperCase().padStart(digits, "0")}`;
const lines = (texts: readonly string[]) => texts.map((text) => `${text}\r\n`).join("");

class Refusal extends Error {}

interface Outcome {
  lines?: string[];
  result?: number;
  faults?: Fault[];
}

/** A Focus iTuner's command line, which is not SCPI. */
export class Controller {
  readonly motors: Motors;
  /** Sends text that nobody asked for. */
  notify: (text: string) => void = () => {};
  readonly greeting = `\r\nFocus Microwaves iTuner (simulated)\r\n${PROMPT}`;
  #echo = true;
  #commands = 0;
  #lastReply = Buffer.from(PROMPT);

  constructor(
    private readonly lab: Lab,
    private readonly firmware: Firmware,
    private readonly paths: readonly number[],
    /** What the maker's manual does not promise, and this controller does not have. */
    private readonly lacks: readonly ("init-query" | "status-line")[] = [],
  ) {
    this.motors = new Motors(lab, firmware, paths);
  }

  execute(line: string): Reply {
    const { verbose } = FIRMWARES[this.firmware];
    const id = ++this.#commands;
    const echo = verbose && this.#echo ? [line] : [];
    const [word, ...rest] = line.trim().toUpperCase().split(/\s+/);
    let outcome: Outcome;
    try {
      outcome = this.#run(word, rest, () => verbose && this.notify(`JOB#${id} completed\r\n`));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      outcome = { lines: [`Error: ${error.message}`], result: -1 };
    }
    const result = verbose && word !== "" ? [`Result=${outcome.result ?? 0} ID#${id}`] : [];
    const bytes = Buffer.from(lines([...echo, ...(outcome.lines ?? []), ...result]) + PROMPT, "latin1");
    const [fault, stale] = [ofTheLink(outcome.faults ?? []), this.#lastReply];
    this.#lastReply = bytes;
    return fault?.kind === "stale-answer" ? { bytes, stale } : { bytes, fault };
  }

  #axis(written: string): number {
    if (!/^\d$/.test(written) || !this.motors.axes[Number(written) - 1]) throw new Refusal("invalid axis");
    return Number(written);
  }

  #move(words: readonly string[], relative: boolean, done: () => void): Outcome {
    if (words.length === 0 || words.length % 2 !== 0 || words.length > (relative ? 2 : 8)) {
      throw new Refusal("wrong number of parameters");
    }
    const targets = new Map<number, number>();
    for (let at = 0; at < words.length; at += 2) {
      const axis = this.#axis(words[at]);
      if (!/^[+-]?\d{1,9}$/.test(words[at + 1])) throw new Refusal("invalid position");
      targets.set(axis, Number(words[at + 1]) + (relative ? this.motors.axes[axis - 1].target : 0));
    }
    // Faults count and strike the moves of path A, so that one move of both paths is one move.
    const { target } = this.motors.axes[1];
    const immune = (targets.get(2) ?? target) === target ? "stuck-probe" : undefined;
    const faults = this.paths.includes(0) ? this.lab.faults.next("tuner", immune) : [];
    if (ofKind(faults, "instrument-error")) throw new Refusal("motor driver fault (simulated)");
    this.motors.move(targets, faults, done);
    return { result: 1, faults };
  }

  #run(word: string, words: readonly string[], done: () => void): Outcome {
    const { motors } = this;
    switch (word) {
      case "":
      case "DIR":
        return {};
      case "CONFIG?": {
        const limits = motors.axes.map(({ limit }) => limit);
        return { lines: configuration(this.firmware, String(9005 + this.paths[0]), limits) };
      }
      case "INIT":
        motors.home(done);
        return { result: 1 };
      case "INIT?": {
        if (this.lacks.includes("init-query")) throw new Refusal("unknown command");
        motors.status();
        const mask = motors.homed ? 0 : 2 ** motors.axes.length - 1;
        return { lines: [`INIT: ${hex(mask, 2)}`], result: mask };
      }
      case "POS":
      case "MOVE":
        return this.#move(words, word === "MOVE", done);
      case "POS?": {
        const all = words.length === 0 || words.join() === "0";
        const axes = all ? motors.axes.map((_, index) => index + 1) : words.map((axis) => this.#axis(axis));
        return { lines: [`POS: ${axes.map((axis) => `A${axis}=${motors.axes[axis - 1].counter}`).join(" ")}`] };
      }
      case "STATUS?": {
        const mask = motors.status();
        return { lines: this.lacks.includes("status-line") ? [] : [`STATUS: ${hex(mask, 4)}`], result: mask };
      }
      case "ECHO":
        if (words[0] !== "ON" && words[0] !== "OFF") throw new Refusal("invalid parameter");
        this.#echo = words[0] === "ON";
        return {};
      case "MODE":
        if (words[0] !== "LOAD" && words[0] !== "SOURCE") throw new Refusal("invalid parameter");
        return {};
      case "LOADCAL":
      case "LOADFREQ":
      case "CALPOINT":
      case "CALPOINT?":
      case "TUNETO":
        throw new Refusal("no calibration is stored");
      default:
        throw new Refusal("unknown command");
    }
  }
}
