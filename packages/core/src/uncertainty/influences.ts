import type { Accuracy } from "../contracts/accuracy.js";

export interface Influence {
  name: string;
  label: string;
  sizes: readonly (keyof Accuracy)[];
  advice: string;
}

export const INFLUENCES: readonly Influence[] = [
  {
    name: "radiometer",
    label: "Radiometer noise",
    sizes: ["radiometer"],
    advice: "Average longer or widen the IF bandwidth: four times either halves it. Quieter receivers help too.",
  },
  {
    name: "sourcePower",
    label: "Source power calibration",
    sizes: ["sourcePowerDb"],
    advice: "Use a better-calibrated power sensor.",
  },
  {
    name: "receiverPower",
    label: "Receiver power calibration",
    sizes: ["receiverPowerDb"],
    advice: "Calibrate the receivers just before measuring, at a level nearer to the noise, or with a noise source.",
  },
  {
    name: "noiseBandwidth",
    label: "Noise bandwidth",
    sizes: ["noiseBandwidth"],
    advice:
      "Measure the IF filter's noise bandwidth more closely, or calibrate the receivers with a well-known noise source.",
  },
  {
    name: "sParameters",
    label: "S-parameters",
    sizes: ["reflection", "transmissionDb", "transmissionDeg", "traceNoise"],
    advice: "Calibrate the VNA again, with stable cables and a better cal unit.",
  },
  { name: "ambient", label: "Ambient temperature", sizes: ["ambientK"], advice: "Put a thermometer on the loads." },
  { name: "enr", label: "ENR", sizes: ["enrDb"], advice: "Use a noise source with a tighter calibration." },
  {
    name: "tuner",
    label: "Tuner repeatability",
    sizes: ["tunerRepeatability"],
    advice: "Use more states, or have the tuner serviced.",
  },
  {
    name: "connectors",
    label: "Connector repeatability",
    sizes: ["connectorDb"],
    advice: "Clean the connectors, and use a torque wrench.",
  },
];

const SIZES = INFLUENCES.flatMap(({ sizes }) => sizes);

export const onlyInfluence =
  ({ sizes }: Influence) =>
  (accuracy: Accuracy): Accuracy => ({
    ...accuracy,
    ...Object.fromEntries(SIZES.filter((size) => !sizes.includes(size)).map((size) => [size, 0])),
  });
