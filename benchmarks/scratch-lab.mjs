import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openLab } from "../apps/runner/dist/index.js";

/** Lends `work` a lab of the built product, and the temporary folder that holds its store. */
export async function withLab(work) {
  const folder = mkdtempSync(join(tmpdir(), "noisewave-benchmark-"));
  const lab = openLab({ cwd: folder });
  try {
    return await work(lab, folder);
  } finally {
    await lab.close();
    rmSync(folder, { recursive: true });
  }
}
