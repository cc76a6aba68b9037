import type { PowerReading, Result, RunBundle, RunRecord, StoredReading } from "@noisewave/core";

export const sampleRun = (id: string, changes: Partial<RunRecord> = {}): RunRecord => ({
  id,
  method: "coupler-free",
  status: "running",
  createdAt: "2025-03-01T10:00:00.000Z",
  recipe: { name: "recipe.yaml", directory: "C:\\lab\\amplifiers", text: "method: coupler-free\r\n" },
  frequencyHz: Float64Array.of(1e9, 2e9),
  versions: { "@noisewave/core": "0.1.0" },
  instruments: {
    vna: { vendor: "Example", model: "V4", serial: "007", firmware: "1.0", settings: { padDb: 10 }, accuracy: {} },
  },
  tags: {},
  simulated: true,
  benchSeconds: 0.1 + 0.2,
  ...changes,
});

export function sampleReading(
  name: string,
  part = 0,
  watts: Float64Array = Float64Array.of(4e-15, 5e-15),
): StoredReading {
  const reading: PowerReading = {
    kind: "power",
    frequencyHz: Float64Array.from(watts, (_, point) => 1e9 + point),
    traces: [{ signal: "noise", receiver: 0 }],
    calibrated: false,
    watts: [watts],
  };
  return {
    name,
    part,
    reading,
    origin: { source: "bench", run: "earlier", takenAt: "2025-03-01T10:01:00Z", ambientK: 296 },
  };
}

export const sampleResult = (noiseFigureDb = 3): Result => ({
  complete: true,
  frequencyHz: Float64Array.of(1e9, 2e9),
  columns: { nf: { label: "Noise figure", unit: "dB", values: Float64Array.of(noiseFigureDb, Number.NaN) } },
  warnings: [{ code: "low-excess", message: "The output noise is under 3 dB above the receivers'." }],
});

export const sampleBundle = (id: string): RunBundle => ({
  run: sampleRun(id),
  readings: [sampleReading("receivers"), sampleReading("outputs")],
  result: sampleResult(),
});

export const bareBundle = (id: string, changes?: Partial<RunRecord>): RunBundle => ({
  run: sampleRun(id, changes),
  readings: [],
});

/** Texts that databases cut, fold, replace or interpret. No two may be taken for the same. */
export const AWKWARD_TEXTS = [
  ...["a", "A", "a ", "a\0b", "a\0c", "a\\u0000b", "\ud800", "\udc00", "\ufffd", "\u00e9", "e\u0301"],
  ...["50 Ω 📡", "'); --", '"\\', "%", "_", "*", "\r\n", "1", "01", "null", "__proto__"],
];
