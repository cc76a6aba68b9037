import { InputError, range } from "@noisewave/rf";
import type { Action, Step } from "../../kernel/contracts/plan.js";
import type { RecordReading } from "../../kernel/contracts/reading.js";
import type { Terminal, Wiring } from "../../kernel/contracts/wiring.js";
import { noteKitStates } from "../operations/kit-states.js";
import { describeSwitch } from "../operations/switch.js";
import { wire } from "../parts.js";
import { onReceiverPorts } from "../receiver-ports.js";
import { networkAction, type VnaPlan } from "../vna.js";
import { type DrivenByKit, degenerateFrequencies, refuseUnstableSources } from "./checks.js";
import { type KitKind, type KitState, kitNote, kitOn, POSITIONS, stateInWords, statesOf } from "./kit.js";
import { type KitStatesReading, type KitValues, terminationsOf } from "./readings.js";

/** A reading that is taken with the kit on some terminals. */
export interface KitPass {
  /** The member of each state that it gives, or with `onLoads` the name of its one reading. */
  member: string;
  /** Only with the kit's loads, which are the last state's source. */
  onLoads?: boolean;
  title: string;
  /** What the kit feeds, one a path. */
  terminals: readonly Terminal[];
  /** All else that is connected, with `receiver3` and `receiver4` for the first and the second receiver. */
  links: Wiring["links"];
  action: Action;
  uses: readonly string[];
}

export interface KitRoute {
  kit: KitKind;
  paths: 1 | 2;
  /** Whether two paths always have like terminations, or also different ones. */
  pairs: "equal" | "unequal";
  /** The VNA's calibration, and the S-parameters of all but the kit. */
  networks: readonly Step[];
  /** The amplifier whose stability to check, from what the stages give once `networks` are measured. */
  amplifier?(values: Record<string, unknown>): DrivenByKit;
  /** The receivers' calibration, which follows the checks of the kit. */
  calibration: readonly Step[];
  passes: readonly KitPass[];
}

const DESCRIBE: Step = {
  title: "Ask the switch for its positions",
  reading: "kit.switchPositions",
  actions: [describeSwitch.request({})],
  support: true,
};

/** Undefined until the switch has told. */
function positionsOf(plan: VnaPlan, { kit, paths }: KitRoute): number | undefined {
  if (kit === "terminations") return POSITIONS.terminations;
  const counts = plan.reading<RecordReading<number[]>>(DESCRIBE.reading)?.value;
  if (!counts) return undefined;
  if (counts.length < paths) {
    throw new InputError("The device has two inputs, so `sources: switch` needs two `paths` in the bench's `switch`.");
  }
  const positions = Math.min(POSITIONS.switch, ...counts.slice(0, paths));
  if (positions >= POSITIONS.fewest) return positions;
  throw new InputError(
    `The switch has ${positions} positions, but four noise parameters need ${POSITIONS.fewest} sources. Use a larger one, or \`sources: terminations\`.`,
  );
}

/** Each termination once, path A on the VNA's port 1 and path B on its port 2. */
function measuringSteps(plan: VnaPlan, { kit, paths }: KitRoute, positions: number): Step[] {
  const note = kitNote(kit, positions, plan.frequencyHz);
  return range(1, positions + 1).flatMap((position) => {
    const state = range(0, paths).map(() => position);
    const { links, actions } = kitOn(kit, state, ["vna.1", "vna.2"]);
    const nameOf = (path: number) => `kit.${kit}.${path}.${position - 1}`;
    const missing = links.filter((_, path) => !plan.has(nameOf(path)));
    return range(0, paths).map(
      (path): Step => ({
        title: `Measure the reflection of ${stateInWords([position])} ${"AB"[path]}`,
        reading: nameOf(path),
        // A run with one path can lend its half of the kit.
        wiring: wire(plan.has(nameOf(path)) ? [links[path]] : missing, {
          note: kit === "switch" || position === 1 ? note : undefined,
        }),
        actions: [...actions, networkAction(plan, [path + 1])],
        uses: ["vnaCalibration"],
        support: true,
      }),
    );
  });
}

/** Each pass starts where the one before ended, and the last ends on the loads. */
function passSteps(plan: VnaPlan, { kit, passes }: KitRoute, states: readonly KitState[]): Step[] {
  const stepOf = ({ member, onLoads, title, terminals, links, action, uses }: KitPass, index: number): Step => {
    const source = kitOn(kit, states[index], terminals);
    return {
      title: onLoads ? title : `${title} (state ${index + 1} of ${states.length}: ${stateInWords(states[index])})`,
      reading: onLoads ? member : `states.${index}.${member}`,
      wiring: onReceiverPorts(plan, wire([...source.links, ...links])),
      actions: [...source.actions, action],
      uses: [...uses, "kit", "kitStates"],
    };
  };
  const whole = passes.filter(({ onLoads }) => !onLoads);
  const everyState = whole.flatMap((pass, count) => {
    const steps = states.map((_, index) => stepOf(pass, index));
    return (whole.length - count) % 2 === 0 ? steps.reverse() : steps;
  });
  return [...everyState, ...passes.filter(({ onLoads }) => onLoads).map((pass) => stepOf(pass, states.length - 1))];
}

const provisional = (steps: readonly Step[], waiting: boolean): Step[] =>
  steps.map((step) => (waiting ? { ...step, provisional: true } : step));

function storedStates(plan: VnaPlan, { kit, paths }: KitRoute): readonly KitState[] | undefined {
  const stored = plan.reading<KitStatesReading>("kitStates");
  if (!stored || (stored.kit === kit && stored.states[0].length === paths)) return stored?.states;
  throw new InputError(
    `The states were measured with \`sources: ${stored.kit}\` on ${stored.states[0].length === 1 ? "one input" : "two inputs"}. Put that back, or measure them again.`,
  );
}

/** Refuses a kit that cannot serve, and gives the warnings of one that can. */
function checkKit(plan: VnaPlan, route: KitRoute, states: readonly KitState[]) {
  const later = [...route.calibration, ...passSteps(plan, route, states)].map(({ reading }) => reading);
  const values = plan.analyse(later.filter((reading) => !plan.has(reading)));
  const terminations = terminationsOf(values as KitValues, route.kit).slice(0, route.paths);
  if (route.amplifier)
    refuseUnstableSources({ kit: route.kit, states }, terminations, route.amplifier(values), plan.frequencyHz);
  return degenerateFrequencies(terminations, plan.frequencyHz);
}

/**
 * A whole run with a kit of sources, for a method with `kitReadings` and a list `states`. The kit is measured with the other
 * S-parameters, and checked before any noise is read.
 */
export function kitPlan(plan: VnaPlan, route: KitRoute): Step[] {
  const { kit, paths, pairs, networks, calibration } = route;
  const stored = storedStates(plan, route);
  // Another run's states come without its switch's description.
  const positions = stored ? Math.max(...stored.flat()) : positionsOf(plan, route);
  const states = stored ?? statesOf(positions ?? POSITIONS[kit], paths, pairs);
  const measuring = measuringSteps(plan, route, positions ?? POSITIONS[kit]);
  const needed = [...networks.filter(({ support }) => !support), ...measuring];
  const ready = stored !== undefined || (positions !== undefined && needed.every(({ reading }) => plan.has(reading)));
  const decision: Step = {
    title: "Check the sources",
    reading: "kitStates",
    actions: [noteKitStates.request({ kit, states })],
    warnings: ready && !stored ? checkKit(plan, route, states) : [],
  };
  return [
    ...(kit === "switch" && !stored ? [DESCRIBE] : []),
    ...provisional([...networks, ...measuring], positions === undefined),
    ...provisional([decision, ...calibration, ...passSteps(plan, route, states)], !ready),
  ];
}
