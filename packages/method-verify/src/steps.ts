import {
  type Action,
  defineOperation,
  enrStep,
  networkAction,
  onVna,
  operations,
  type PlanContext,
  receiverCalibrationSteps,
  receiverPortsOf,
  type Step,
  type Terminal,
  vnaCalibrationStep,
  type Wiring,
  wire,
} from "@noisewave/core";
import { range } from "@noisewave/rf";
import { wireWithPad } from "./pad.js";
import { setupOf, type VerifyOptions } from "./setup.js";

type VerifyPlan = PlanContext<VerifyOptions>;

export const wait = defineOperation<{ seconds: number }>({
  name: "verify-wait",
  needs: () => [],
  seconds: ({ seconds }) => seconds,
  async run({ seconds }, { sleep }) {
    await sleep?.(seconds);
    return undefined;
  },
});

/** A noise receiver under test. */
interface Receiver {
  name: string;
  role: "vna" | "analyzer";
  port: number;
  input: Terminal;
}

function receiversOf(plan: VerifyPlan): Receiver[] {
  const setup = setupOf(plan.options);
  if (!setup.onVna) return [{ name: "the analyzer", role: "analyzer", port: 1, input: "analyzer.1" }];
  return receiverPortsOf(plan, setup.receivers).map((port) => ({
    name: `receiver ${port}`,
    role: "vna",
    port,
    input: `receiver${port}.1`,
  }));
}

function openPortsStep(plan: VerifyPlan, count: number): Step {
  const { parts, accessories } = onVna("calUnit", count);
  const note = `Leave the ends of the cables on VNA ports 1 to ${count} open, with nothing on them and apart from each other.`;
  return {
    title: "Measure the VNA's open ports, for left-over settings",
    reading: "openPorts",
    wiring: { parts: { vna: parts.vna }, links: [], accessories, note },
    actions: [networkAction(plan, range(1, count + 1))],
    uses: ["vnaCalibration"],
  };
}

const padStep = (plan: VerifyPlan): Step => ({
  title: "Measure the pad's S-parameters",
  reading: "pad",
  wiring: wireWithPad([
    ["vna.1", "verifyPad.1"],
    ["verifyPad.2", "vna.2"],
  ]),
  actions: [networkAction(plan, [1, 2])],
  uses: ["vnaCalibration"],
});

/** A compressed receiver fails the check, and does not end it. */
const keepingCompressed = (action: Action): Action =>
  action.operation === operations.measureReceiverTone.name
    ? { ...action, request: { ...action.request, keepCompressed: true } }
    : action;

const POWER_CALIBRATION = ["sourcePower", "receiverTones", "receivers"];

/** The same steps as a measurement takes, so that it is those which are checked. */
function powerCalibrationSteps(plan: VerifyPlan, count: 1 | 2): Step[] {
  const options = { ...plan.options, receiverCalibration: "power-sensor" } as const;
  return receiverCalibrationSteps({ ...plan, options }, count)
    .filter(({ reading }) => POWER_CALIBRATION.includes(reading.split(".")[0]))
    .map((step) => ({ ...step, actions: step.actions.map(keepingCompressed), support: false }));
}

export function verifySteps(plan: VerifyPlan): Step[] {
  const { frequencyHz, ifBandwidthHz, detectorSeconds: seconds, options } = plan;
  const setup = setupOf(options);
  const receivers = receiversOf(plan);

  function onEach(reading: string, how: string, wiringTo: (input: Terminal) => Wiring): Step[] {
    return receivers.map(({ name, role, port, input }, first) => {
      const request = { role, receivers: [port], first, frequencyHz, ifBandwidthHz, seconds };
      return {
        title: `Read the noise source on ${name}${how}`,
        reading: `${reading}.${first}`,
        wiring: wiringTo(input),
        actions: [operations.measureColdAndHot.request(request)],
        uses: ["enr"],
      };
    });
  }
  const direct = (input: Terminal) => wire([["noiseSource.1", input]]);
  const throughPad = (input: Terminal) =>
    wireWithPad([
      ["noiseSource.1", "verifyPad.1"],
      ["verifyPad.2", input],
    ]);
  const [waiting, ...again] = onEach("repeated", " again, after a wait", direct);
  return [
    enrStep,
    vnaCalibrationStep(plan, setup.vnaPorts),
    ...(setup.onVna ? [openPortsStep(plan, setup.vnaPorts)] : []),
    ...(options.pad === "measured" ? [padStep(plan)] : []),
    ...(setup.onVna ? powerCalibrationSteps(plan, setup.receivers) : []),
    ...onEach("direct", "", direct),
    ...(setup.withPad ? onEach("padded", " through the pad", throughPad) : []),
    { ...waiting, actions: [wait.request({ seconds: options.driftTime }), ...waiting.actions] },
    ...again,
  ];
}
