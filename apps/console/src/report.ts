import type { Lab } from "@noisewave/core";
import { reportPage } from "./report-page.js";

/** The report of a stored run, finished or not, as one HTML file that needs no other. */
export function renderReport(lab: Lab, reference: string): Promise<string> {
  return reportPage(lab, reference);
}

export { familyReportPage as renderFamilyReport, lotReportPage as renderLotReport } from "./report-page.js";
