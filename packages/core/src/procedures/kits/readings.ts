import { InputError, type NoisySource } from "@noisewave/rf";
import type { NetworkReading, Reading } from "../../kernel/contracts/reading.js";
import type { Blocks, Errors, ReadingKind } from "../../kernel/contracts/reading-spec.js";
import type { StageContext } from "../../kernel/contracts/stage.js";
import { calibration, group, list, optional, planOnly, readingOf, record } from "../../kernel/readings/specs.js";
import { network } from "../readings/network.js";
import type { NetworkBlock } from "../readings/network-block.js";
import { perturbNetwork } from "../readings/network-errors.js";
import { checkPath, reconnected } from "../readings/source.js";
import { noisySource } from "../sources.js";
import { type KitKind, type KitState, stateInWords } from "./kit.js";

/** Entry n of `states` is what drove the device in `states.n`. */
export type KitStates = { kit: KitKind; states: readonly KitState[] };
export type KitStatesReading = Reading & KitStates & { kind: "kit-states" };

const onePort = (network("", { ports: { input: 1 } }) as { leaf: unknown }).leaf as ReadingKind<
  NetworkBlock,
  NetworkReading
>;

const termination = readingOf<NetworkBlock, NetworkReading, unknown>("a termination's reflection", {
  ...onePort,
  check: (block, findings, label) => checkPath({ termination: block }, findings, label),
  perturb: (block, errors) => ({ ...block, s: reconnected(perturbNetwork(block, errors).s, errors) }),
});

/** By path, then by position. */
const terminations = optional(list(list(termination)));

export const kitReadings = {
  kit: calibration(
    optional(
      group("the sources of `sources: terminations` or `switch`, as the VNA measured them", {
        terminations,
        switch: terminations,
        switchPositions: planOnly(record("how many positions each switch has")),
      }),
    ),
  ),
  kitStates: optional(
    readingOf<KitStates, KitStatesReading, never>("which of the kit's sources each state has", {
      kind: "kit-states",
      block: ({ kit, states }) => ({ kit, states }),
    }),
  ),
};

export type KitValues = Blocks<typeof kitReadings>;

/** The kit's terminations at their own connectors, by path and then by position. */
export function terminationsOf({ kit }: Pick<KitValues, "kit">, kind: KitKind): NetworkBlock[][] {
  const measured = kit?.[kind];
  if (!measured) throw new InputError("The run lacks the reflections of its kit. Add `data.kit: run:ID`.");
  return measured;
}

/** A termination that stays on its input from one state to the next keeps its contact. */
function contactOf(states: readonly KitState[], index: number, path: number): string {
  const lastOther = states.slice(0, index).findLastIndex((state) => state[path] !== states[index][path]);
  return `kit path ${path} from state ${lastOther + 1}`;
}

const ownedBy = (errors: Errors, owner: string): Errors => ({ ...errors, own: (key) => errors.own(`${owner} ${key}`) });

/** Each state's source, with its name as in "open, load". Undefined if the run's states do not come from a kit. */
export function kitSources(values: KitValues, context: StageContext): (NoisySource & { name: string })[] | undefined {
  const { kitStates } = values;
  if (!kitStates) return undefined;
  const { errors, ambientK } = context;
  const measured = terminationsOf(values, kitStates.kit);
  return kitStates.states.map((state, index) => {
    const name = stateInWords(state);
    const paths = state.map((position, path) => {
      const block = measured[path]?.[position - 1];
      if (!block) throw new InputError(`\`data.kit\` lacks a source of state ${index + 1} (${name}).`);
      const s = errors ? reconnected(block.s, ownedBy(errors, contactOf(kitStates.states, index, path))) : block.s;
      return { termination: { ...block, s } };
    });
    return { name, ...noisySource({ label: `State ${index + 1} (${name})`, paths }, state.length, ambientK) };
  });
}
