import { type Budget, type Lab, messageOf } from "@noisewave/core";
import type { ReportView } from "./protocol.js";
import { runView } from "./run-view.js";

/** Vite builds it from web/report. The path holds from src and from dist. */
const RENDERER = new URL("../dist/renderer/render.js", import.meta.url).href;

/** The report of a stored run, finished or not, as one HTML file that needs no other. */
export async function renderReport(
  lab: Pick<Lab, "show" | "budget" | "catalogue">,
  reference: string,
): Promise<string> {
  const bundle = await lab.show(reference);
  const { run, result } = bundle;
  let budget: Budget | string = result.complete ? "The recipe turns uncertainty off." : "The run is not finished.";
  if (result.complete && result.uncertainty) budget = await lab.budget(run.id).catch(messageOf);
  const { render } = (await import(RENDERER)) as { render(view: ReportView): string };
  return render({ ...runView(bundle, (await lab.catalogue()).methods), budget });
}
