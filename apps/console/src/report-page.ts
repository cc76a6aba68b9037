import { type Budget, type Lab, messageOf } from "@noisewave/core";
import type { ReportView } from "./protocol.js";
import { runView } from "./run-view.js";

/** Vite builds it from web/report. The path holds from src and from dist. */
const RENDERER = new URL("../dist/renderer/render.js", import.meta.url).href;

/** It takes part of a lab, so that the console can lend it a budget that it has already. */
export async function reportPage(lab: Pick<Lab, "show" | "budget" | "catalogue">, reference: string): Promise<string> {
  const bundle = await lab.show(reference);
  const { run, result } = bundle;
  let budget: Budget | string = result.complete ? "The recipe turns uncertainty off." : "The run is not finished.";
  if (result.complete && result.uncertainty) budget = await lab.budget(run.id).catch(messageOf);
  const { render } = (await import(RENDERER)) as { render(view: ReportView): string };
  return render({ ...runView(bundle, (await lab.catalogue()).methods), budget });
}
