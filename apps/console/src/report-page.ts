import { type Budget, type Lab, messageOf } from "@noisewave/core";
import type { FamilyView, LotView, ReportView, RunView } from "./protocol.js";
import { runView } from "./run-view.js";
import { familyView, lotView } from "./series-view.js";

/** Vite builds it from web/report. The path holds from src and from dist. */
const RENDERER = new URL("../dist/renderer/render.js", import.meta.url).href;

interface Renderer {
  render(view: ReportView): string;
  renderLot(lot: LotView, sample: RunView): string;
  renderFamily(family: FamilyView, sample: RunView): string;
}

const renderer = (): Promise<Renderer> => import(RENDERER);

const viewOf = async (lab: Pick<Lab, "show" | "catalogue">, run: string): Promise<RunView> =>
  runView(await lab.show(run), (await lab.catalogue()).methods);

/** It takes part of a lab, so that the console can lend it a budget that it has already. */
export async function reportPage(lab: Pick<Lab, "show" | "budget" | "catalogue">, reference: string): Promise<string> {
  const view = await viewOf(lab, reference);
  const { run, result } = view;
  let budget: Budget | string = result.complete ? "The recipe turns uncertainty off." : "The run is not finished.";
  if (result.complete && result.uncertainty) budget = await lab.budget(run.id).catch(messageOf);
  return (await renderer()).render({ ...view, budget });
}

/** The report of all runs with that `lot` tag, as one HTML file that needs no other. */
export async function lotReportPage(lab: Lab, name: string): Promise<string> {
  const lot = await lotView(lab, name);
  const sample = lot.units.find(({ status }) => status === "done") ?? lot.units[0];
  return (await renderer()).renderLot(lot, await viewOf(lab, sample.run));
}

/** The report of the sweep of conditions that a run belongs to. */
export async function familyReportPage(lab: Lab, run: string): Promise<string> {
  const family = await familyView(lab, run);
  return (await renderer()).renderFamily(family, await viewOf(lab, family.members[0]?.run.id ?? run));
}
