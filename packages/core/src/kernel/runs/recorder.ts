import "reflect-metadata";
import { constant, InputError } from "@noisewave/rf";
import { inject, Lifecycle, scoped } from "tsyringe";
import { ambientOf, type Dataset } from "../analysis/dataset.js";
import { Frame } from "../analysis/frame.js";
import { inputOf } from "../analysis/inputs.js";
import { isSimulated } from "../analysis/provenance.js";
import { WarningCollector } from "../analysis/warning-collector.js";
import type { StoredReading } from "../contracts/reading.js";
import type { Result } from "../contracts/result.js";
import { SERVICES, type Services } from "../contracts/services.js";
import type { RunRecord, Store } from "../contracts/store.js";
import type { BenchSetting } from "./bench.js";
import type { PreparedRun } from "./prepare.js";
import { INTERNAL } from "./services.js";
import { asStored } from "./takes.js";

export const benchSecondsOf = (runId: string, readings: readonly StoredReading[]): number =>
  readings.reduce(
    (sum, { origin }) => (origin.run === runId ? sum + (origin.seconds ?? 0) + (origin.wiringSeconds ?? 0) : sum),
    0,
  );

function refuseIfUseless(dataset: Dataset, stored: StoredReading): void {
  const { frequencyHz, recipe } = dataset;
  const ambientK = ambientOf(dataset);
  const input = inputOf(dataset, stored, { frequencyHz, ambientK });
  const frame = new Frame({ options: recipe.options, frequencyHz, ambientK: constant(frequencyHz.length, ambientK) });
  input?.kind.check?.(input.block, frame.context, `the reading ${stored.name}`);
  const collector = new WarningCollector(frequencyHz);
  for (const finding of frame.findings) collector.add(finding);
  const refusal = collector.refusalOfAll();
  if (refusal) throw new InputError(refusal);
}

/** Writes a run's record, readings and results to the store, and announces each once it is there. */
@scoped(Lifecycle.ContainerScoped)
export class RunRecorder {
  run: RunRecord;
  /** True once this process has written the run's record. */
  opened = false;

  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.setting) private readonly setting: BenchSetting,
    @inject(SERVICES.store) private readonly store: Store,
    @inject(SERVICES.events) private readonly events: Services["events"],
  ) {
    this.run = prepared.run;
  }

  async open(changes: Partial<RunRecord> = {}): Promise<void> {
    const { dataset, resumed, copied } = this.prepared;
    const versions = { ...this.run.versions, ...this.setting.scope.versions };
    this.run = { ...this.run, ...changes, versions, status: "running", error: undefined };
    this.run.simulated ||= isSimulated(dataset);
    await (resumed
      ? this.store.updateRun(this.run)
      : this.store.addRun({ run: this.run, readings: copied ?? dataset.readings.all }));
    this.opened = true;
    this.events.emit({ type: "started", run: this.run });
  }

  /** A whole sweep that is useless at every point is not kept, so that a resumed run takes it again. */
  async addReading(stored: StoredReading, wholeSweep: boolean): Promise<void> {
    const { dataset } = this.prepared;
    if (wholeSweep) refuseIfUseless(dataset, stored);
    await this.store.addReading(this.run.id, asStored(this.run, stored));
    dataset.readings.add(stored);
    this.events.emit({ type: "reading", name: stored.name, part: stored.part, reading: stored.reading });
  }

  /** Marks readings as replaced, in one write, and takes them out of the dataset. */
  async replace(replaced: NonNullable<RunRecord["replaced"]>): Promise<void> {
    await this.update({ replaced: [...(this.run.replaced ?? []), ...replaced] });
    this.prepared.dataset.readings.withdraw(replaced);
  }

  /** A run from files is stored only now that it has its values. */
  async putResult(result: Result): Promise<void> {
    if (!this.opened) await this.open();
    await this.store.putResult(this.run.id, result);
    this.events.emit({ type: "results", result });
  }

  /** The changes hold in this process even if the store fails. Before `open`, they wait for it. */
  async update(changes: Partial<RunRecord>): Promise<void> {
    const benchSeconds = benchSecondsOf(this.run.id, this.prepared.dataset.readings.all);
    this.run = { ...this.run, ...changes, benchSeconds };
    if (this.opened) await this.store.updateRun(this.run);
  }
}
