import { InputError } from "@noisewave/rf";
import { preview } from "../analysis/analyse.js";
import { blockState } from "../analysis/block-context.js";
import { inputOf } from "../analysis/inputs.js";
import type { Job } from "../analysis/job.js";
import type { Awaited } from "../analysis/nominal.js";
import { Notebook } from "../analysis/notebook.js";
import { isSimulated } from "../analysis/provenance.js";
import type { StoredReading } from "../contracts/reading.js";
import type { Result } from "../contracts/result.js";
import type { RunRecord, Store } from "../contracts/store.js";
import type { RunEvent } from "./events.js";

/** Previews may take a fifth of the time. */
const PREVIEW_PAUSE = { factor: 4, leastMs: 100 };

export const benchSecondsOf = (runId: string, readings: readonly StoredReading[]): number =>
  readings.reduce(
    (sum, { origin }) => (origin.run === runId ? sum + (origin.seconds ?? 0) + (origin.wiringSeconds ?? 0) : sum),
    0,
  );

/** Writes a run to the store as it goes, and tells the caller. */
export class Journal {
  #nextPreviewMs = 0;
  #fresh = true;

  constructor(
    private readonly store: Store,
    private readonly job: Job,
    public run: RunRecord,
    /** False until the run is in the store. */
    private stored: boolean,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  async open(changes: Partial<RunRecord>): Promise<void> {
    this.run = { ...this.run, ...changes, status: "running", error: undefined };
    this.run.simulated ||= isSimulated(this.job);
    await (this.stored
      ? this.store.updateRun(this.run)
      : this.store.addRun({ run: this.run, readings: this.job.readings.all }));
    this.stored = true;
    this.emit({ type: "started", run: this.run });
  }

  /** A whole sweep that is useless at every point is not kept, so that a resumed run takes it again. */
  async add(stored: StoredReading, wholeSweep: boolean): Promise<void> {
    if (wholeSweep) this.#refuseIfUseless(stored);
    await this.store.addReading(this.run.id, stored);
    this.job.readings.add(stored);
    this.#fresh = true;
    this.emit({ type: "reading", name: stored.name, part: stored.part });
  }

  /** Analyses what is in, unless that was done just now and the bench is about to go straight on. */
  async preview(awaited: () => Awaited, atRest: boolean): Promise<void> {
    const start = performance.now();
    if (!this.#fresh || (!atRest && start < this.#nextPreviewMs)) return;
    this.#fresh = false;
    await this.publish(preview(this.job, awaited(), Date.now()));
    const end = performance.now();
    this.#nextPreviewMs = end + Math.max(PREVIEW_PAUSE.leastMs, PREVIEW_PAUSE.factor * (end - start));
  }

  async publish(result: Result): Promise<void> {
    await this.store.putResult(this.run.id, result);
    this.emit({ type: "results", result });
  }

  async close(status: RunRecord["status"], error?: string): Promise<void> {
    this.run = { ...this.run, status, error, benchSeconds: benchSecondsOf(this.run.id, this.job.readings.all) };
    await this.store.updateRun(this.run);
  }

  #refuseIfUseless(stored: StoredReading): void {
    const { frequencyHz, recipe } = this.job;
    const [input, notebook] = [inputOf(this.job, stored, frequencyHz), new Notebook()];
    const { context } = blockState({
      options: recipe.options,
      frequencyHz,
      ambientK: frequencyHz.map(() => recipe.ambientK),
      notebook,
    });
    input?.kind.check?.(input.block, context, `the reading ${stored.name}`);
    const refusal = notebook.refusalOfAll(frequencyHz.length);
    if (refusal) throw new InputError(refusal);
  }
}
