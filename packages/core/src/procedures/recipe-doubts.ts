// Slips in a recipe that give a plausible number, and that no stage can see.
import type { Warning } from "@noisewave/rf";
import type { NetworkReading, PowerReading } from "../kernel/contracts/reading.js";
import type { Reviewed } from "../kernel/contracts/services.js";
import { averagingDoubts } from "./averaging-doubts.js";

const ROOM_K = { coldest: 250, warmest: 330 };

function doubtfulAmbient({ ambientK }: Reviewed): Warning[] {
  if (ambientK >= ROOM_K.coldest && ambientK <= ROOM_K.warmest) return [];
  const shown = `${Number(ambientK.toFixed(2))} K, or ${Number((ambientK - 273.15).toFixed(2))} °C`;
  return [
    {
      code: "ambient-doubtful",
      message: `\`ambient\` is ${shown}, which is no room's temperature. The result is wrong unless the loads were at that: check K against °C.`,
    },
  ];
}

function unusedKeys({ recipe, readings }: Reviewed): Warning[] {
  const warnings: Warning[] = [];
  const hasTraceFiles = readings.some(({ reading, origin }) => origin.source === "file" && reading.kind === "power");
  if (recipe.noiseBandwidth !== undefined && !hasTraceFiles) {
    warnings.push({
      code: "noise-bandwidth-unused",
      message:
        "The recipe's `noiseBandwidth` is for traces from files, and there are none. A bench's goes in the bench file.",
    });
  }
  const dut = readings.find(({ name }) => name === "dut");
  // Without a file, `ports` can only say that the device has fewer ports than four.
  const named = Object.values(recipe.ports ?? {}).flat();
  const statesShape = named.length < 4 && named.length === (dut?.reading as NetworkReading | undefined)?.s.rows;
  if (recipe.ports !== undefined && dut?.origin.source !== "file" && !statesShape) {
    warnings.push({
      code: "ports-unused",
      message:
        "The recipe's `ports` is for a device's file, and there is none. On a bench the ports are as the steps ask for them.",
    });
  }
  return warnings;
}

/** The same trace of the same file as two different kinds of reading. The states of a list may share one. */
function repeatedTraces({ readings }: Reviewed): Warning[] {
  const [seen, warnings] = [new Map<string, string>(), new Map<string, Warning>()];
  for (const { name, reading, origin } of readings) {
    if (reading.kind !== "power" || !origin.files) continue;
    const role = name.replace(/\.\d+/g, "[]");
    for (const path of Object.keys(origin.files)) {
      for (const trace of (reading as PowerReading).watts) {
        const key = `${path} ${trace.subarray(0, 16).join()}`;
        const first = seen.get(key) ?? role;
        seen.set(key, first);
        const message = `data.${first} and data.${role} are the same trace of ${path}. Each must be a measurement of its own.`;
        if (first !== role) warnings.set(`${first} ${role}`, { code: "same-trace-twice", message });
      }
    }
  }
  return [...warnings.values()];
}

export const recipeDoubts = (run: Reviewed): Warning[] => [
  ...doubtfulAmbient(run),
  ...unusedKeys(run),
  ...repeatedTraces(run),
  ...averagingDoubts(run),
];
