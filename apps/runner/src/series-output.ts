// What the command says and writes of a lot or a sweep of conditions, whoever attends it.
import { join } from "node:path";
import { type Lab, messageOf, type RunOutcome, type Series, type SeriesMember } from "@noisewave/core";
import { EXIT, statusOf } from "./exit-status.js";
import type { RunFlags } from "./follow.js";
import { prepareFolder, writeOutput, writeWhole } from "./out.js";
import { printFamily } from "./terminal/family.js";
import { headlineText } from "./terminal/format.js";
import { printLot } from "./terminal/lot.js";
import { oneLine, say } from "./terminal/output.js";
import { plainName, unitFolder } from "./unit-folder.js";

export const nameOf = ({ serial, conditions }: SeriesMember): string =>
  oneLine(
    [serial === undefined ? [] : `Unit ${serial}`, ...Object.entries(conditions).map((each) => each.join(" "))]
      .flat()
      .join(", "),
  );

export class SeriesOutput {
  #lastRun: string | undefined;
  readonly #said = new Set<string>();

  constructor(
    private readonly lab: Lab,
    private readonly flags: RunFlags,
    private readonly series: Series,
  ) {}

  async finished({ run, result }: RunOutcome): Promise<void> {
    this.#lastRun = run.id;
    for (const { message } of result.warnings) {
      // One that every unit has would bury those that only one has.
      if (!this.#said.has(message)) say(`warning: ${message}`);
      this.#said.add(message);
    }
    const warned = result.warnings.filter(({ code }) => code !== "simulated").length;
    const facts = [
      result.verdict?.outcome.toUpperCase() ?? [],
      headlineText(run.summary?.headline),
      warned > 0 ? `${warned} warning(s)` : [],
    ];
    const serial = this.series.lot === undefined ? undefined : run.tags.serial;
    say(`${nameOf({ serial, conditions: run.series?.conditions ?? {} })}: ${facts.flat().join(", ")}`);
    for (const { outcome, message } of result.verdict?.limits ?? []) if (outcome !== "pass") say(`  ${message}`);
    if (!this.flags.out) return;
    const folder = await unitFolder(this.flags.out, run);
    await prepareFolder(folder);
    await writeOutput(this.lab, run.id, folder);
  }

  /** With `--out`. It may fail, since the units' own files matter more. */
  async writeReport(): Promise<void> {
    const { lot, id } = this.series;
    const last = this.#lastRun;
    if (!this.flags.out || last === undefined) return;
    const path = join(this.flags.out, `${plainName(lot === undefined ? `family-${id}` : `lot-${lot}`)}.html`);
    try {
      const { renderFamilyReport, renderLotReport } = await import("@noisewave/console/report");
      await writeWhole(
        path,
        await (lot === undefined ? renderFamilyReport(this.lab, last) : renderLotReport(this.lab, lot)),
      );
      say(`Wrote ${path}.`);
    } catch (error) {
      say(`warning: ${path} is not written: ${messageOf(error)}`);
    }
  }

  /** Prints the lot or the family, and sets the exit status. */
  async conclude(): Promise<void> {
    const { lab, flags, series } = this;
    await this.writeReport();
    say("");
    if (series.lot !== undefined) {
      const lot = await lab.lot(series.lot);
      await printLot(lot, flags.json);
      // Units from before a kill count too.
      const own = lot.units.filter(
        ({ serial }) => series.serials.length === 0 || series.serials.includes(serial ?? ""),
      );
      const missed = own.some(
        ({ verdict, status }) => verdict === "fail" || status === "failed" || (flags.requirePass && verdict !== "pass"),
      );
      if (missed) process.exitCode = EXIT.limitMissed;
    } else if (this.#lastRun) {
      const family = await lab.family(this.#lastRun);
      await printFamily(family, flags);
      if (family.members.some((member) => statusOf(member, flags.requirePass) === EXIT.limitMissed))
        process.exitCode = EXIT.limitMissed;
    }
  }
}
