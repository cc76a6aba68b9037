import { fileURLToPath } from "node:url";
import { Lab, type LabOptions } from "@noisewave/core";

/** The built-in plugins are this package's dependencies, found as those of any project are. */
const OWN_PROJECT = fileURLToPath(new URL("..", import.meta.url));

/** A lab with the built-in plugins and those of the project in `cwd`. Close it when done. */
export function openLab(options: LabOptions = {}): Lab {
  return new Lab({ ...options, projects: [OWN_PROJECT, ...(options.projects ?? [options.cwd ?? process.cwd()])] });
}
