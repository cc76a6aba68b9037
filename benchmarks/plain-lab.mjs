// A lab that takes a bench as perfect, to show what the corrections and the further terms of the intervals are worth.
import { procedures } from "../packages/core/dist/index.js";
import { Lab } from "../packages/core/dist/kernel/index.js";

const PACKAGES = ["store-sqlite", "method-coupler", "method-correlation", "method-two-port", "method-sourcepull"];

/** The errors of `errors: typical`. An influence that is not registered has the size zero. */
const KEPT = [
  "radiometer",
  "sourcePower",
  "receiverPower",
  "noiseBandwidth",
  "sParameters",
  "ambient",
  "enr",
  "tuner",
  "connectors",
];

/** Hides the adapter and the VNA's source match from a stage. */
const uncorrected = (values) => ({
  ...values,
  receiverAdapter: { onSensor: true },
  receiverTones: values.receiverTones?.map((tone) => ({ ...tone, sourceMatch: undefined })),
});

const plainMethod = (method) => ({
  ...method,
  stages: method.stages.map((stage) => ({
    ...stage,
    run: (values, context) => stage.run(uncorrected(values), context),
  })),
});

/** It re-analyses the runs that are stored in `folder`. Close it when done. */
export async function plainLab(folder) {
  const plugins = await Promise.all(
    PACKAGES.map(async (name) => (await import(`../packages/${name}/dist/index.js`)).default),
  );
  return new Lab({
    cwd: folder,
    projects: [],
    plugins: [
      { ...procedures, influences: procedures.influences.filter(({ name }) => KEPT.includes(name)) },
      ...plugins.map((plugin) => ({ ...plugin, methods: plugin.methods?.map(plainMethod) })),
    ],
  });
}
