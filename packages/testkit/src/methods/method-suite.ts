import assert from "node:assert/strict";
import {
  type Bindings,
  type DocumentInput,
  type Lab,
  type Method,
  type Plugin,
  type Result,
  type RunOutcome,
  recipeJsonSchema,
} from "@noisewave/core";
import { range } from "@noisewave/rf";
import type { VirtualOptions } from "@noisewave/virtual-bench";
import { withLabs } from "../built-ins.js";
import { assertAnswer, type KnownAnswer, sameAs } from "../known-answer.js";
import { spread } from "../spread.js";
import type { Suite } from "../suite.js";
import { watched } from "./purity.js";
import { withFixedSurveys } from "./surveys.js";

export interface MethodCase {
  /** A recipe of two frequencies or more. Its `method` may be left out, and its paths are relative to the working directory. */
  recipe: Record<string, unknown>;
  /** The virtual bench's options. */
  bench?: VirtualOptions;
  /** Roles to bind as a bench file does, such as to a fake of your own. A plugin's `simulators` bind theirs by themselves. */
  instruments?: Bindings;
  /** From a closed form, a simulator or a peer: never from the method itself. A series goes by `name1`, `name2` and so on. */
  expected: KnownAnswer;
  /** Plugins that it needs besides the virtual bench and the built-in drivers. A copy of the method in them is passed over. */
  plugins?: readonly Plugin[];
  /** At how many readings a run is stopped and resumed, each a whole run. Default: 8. */
  stops?: number;
}

interface Setting extends MethodCase {
  method: Method;
  /** Another lab on the same store. */
  open(method?: Method): Lab;
}

function start(lab: Lab, { method, recipe, bench = {}, instruments = {} }: Setting, changes = {}) {
  const document: DocumentInput = { method: method.name, ...recipe, uncertainty: "off", ...changes };
  return lab.run(document, { bench: method.plan && { virtual: bench, instruments } });
}

const measuredIn = async (lab: Lab, { run }: RunOutcome) =>
  (await lab.show(run.id)).readings.filter(({ origin }) => origin.source === "bench");

async function checkResume(setting: Setting): Promise<void> {
  const lab = setting.open();
  const measured = await measuredIn(lab, await start(lab, setting).done);
  for (const count of spread(range(1, measured.length), Math.max(2, setting.stops ?? 8))) {
    const [handle, taken] = [start(lab, setting), [] as string[]];
    handle.events.subscribe((event) => {
      if (event.type === "reading" && taken.push(`${event.name} ${event.part}`) === count) handle.stop();
    });
    await assert.rejects(handle.done, { name: "RunStopped" });
    const resumed = setting.open().resume();
    const when = ` when resumed after ${count} of ${measured.length} readings`;
    resumed.events.subscribe((event) => event.type === "reading" && taken.push(`${event.name} ${event.part}`));
    assertAnswer((await resumed.done).result, setting.expected, when);
    assert.equal(new Set(taken).size, taken.length, `A reading is taken twice${when}`);
  }
}

const lengthOf = ({ columns }: Result, name: string) =>
  Object.values(columns).filter(({ series }) => series?.name === name).length;

/** What a point `alone` must give again. A series can be shorter there, so only a headline of the same length counts. */
function valuesAt(whole: Result, point: number, alone: Result) {
  const comparable = Object.entries(whole.columns).filter(
    ([, { series, headline }]) =>
      !series || (headline && lengthOf(whole, series.name) === lengthOf(alone, series.name)),
  );
  return Object.fromEntries(comparable.map(([name, { values }]) => [name, [values[point]]]));
}

const checks: Record<string, (setting: Setting) => Promise<void>> = {
  async "description: has a line about it, a headline column and a schema for editors"({ method }) {
    assert.ok(method.about.trim(), "`about` is empty");
    assert.ok(
      Object.values(method.columns).some((column) => column.headline),
      "No column is a headline",
    );
    assert.equal(recipeJsonSchema(method).type, "object");
  },

  async "known answer: gives the expected columns"(setting) {
    assertAnswer((await start(setting.open(), setting).done).result, setting.expected);
  },

  async "purity: changes no input, reads no clock, and gives the same again"(setting) {
    await start(setting.open(watched(setting.method)), setting).done;
  },

  async "purity: treats each point by itself"(setting) {
    const { run, result } = await start(setting.open(), setting).done;
    assert.ok(result.frequencyHz.length > 1, "The recipe needs two frequencies or more");
    const lab = setting.open(withFixedSurveys(setting.method, result.frequencyHz.length));
    await lab.reanalyze(run.id).done;
    for (const p of spread(range(0, result.frequencyHz.length), 3)) {
      const alone = await lab.reanalyze(run.id, { sweep: [`${result.frequencyHz[p]} Hz`], limits: null }).done;
      const known = valuesAt(result, p, alone.result);
      if (Object.keys(known).length > 0)
        assertAnswer(alone.result, sameAs(known), " when that point is analysed alone");
    }
  },

  async "uncertainty: the known columns get an interval"(setting) {
    const { columns } = (await start(setting.open(), setting, { uncertainty: { trials: 100 } }).done).result;
    for (const name of Object.keys(setting.expected).filter((each) => !columns[each]?.diagnostic))
      assert.ok(
        columns[name]?.u95?.every((width) => width > 0),
        `${name} has no interval above zero`,
      );
  },
};

const liveChecks = { "resume: goes on from any reading, on instruments that were switched off": checkResume };

/** What noisewave expects of a method, tried on the virtual bench, or on the recipe's files if it has no plan. */
export function methodSuite(method: Method, methodCase: MethodCase): Suite {
  const others = (methodCase.plugins ?? []).map((plugin) => ({
    ...plugin,
    methods: plugin.methods?.filter(({ name }) => name !== method.name),
  }));
  return Object.entries({ ...checks, ...(method.plan && liveChecks) }).map(([name, check]) => ({
    name,
    run: () =>
      withLabs((openLab) => {
        const open = (tested = method) => openLab([...others, { name: "the method under test", methods: [tested] }]);
        return check({ ...methodCase, method, open });
      }),
  }));
}
