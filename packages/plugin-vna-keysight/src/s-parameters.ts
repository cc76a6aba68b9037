import type { SParameterMeter } from "@noisewave/core";
import { matrixOf } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";
import {
  checkCalibratedSweep,
  checkDemand,
  type NetworkSetup,
  readErrorTerm,
  reflectionSetup,
  withSourcesOn,
} from "@noisewave/scpi/vna";
import { applyCalSet, calSetName, checkCalSet, releaseCalSet, storeCalSet } from "./cal-sets.js";
import { prepareChannel } from "./channel.js";
import { calibrateWithEcal } from "./ecal.js";
import { setFrequencies, sweep } from "./sweep.js";
import { defineTraces, openChannel, readTrace } from "./traces.js";
import { NETWORK_CHANNEL as CHANNEL, type Vna } from "./vna.js";

/** As calibrated, or interpolated. `DELT` can mean another attenuator, with which a calibration does not hold. */
const TRUSTED_STATES = ["MAST", "INT"];

/** Row by row, in the order of `ports`. */
const parametersOf = (ports: readonly number[]) => ports.flatMap((to) => ports.map((from) => `S${to}${from}`));

/** One trace an S-parameter, since the analyzer's own N-port query turns a two-port's order and follows the display's format. */
async function setUp(vna: Vna, request: NetworkSetup) {
  await openChannel(vna, CHANNEL);
  await releaseCalSet(vna);
  await prepareChannel(vna, CHANNEL, request);
  const traces = await defineTraces(vna, CHANNEL, parametersOf(request.ports));
  const seconds = request.ports.length * (await setFrequencies(vna, CHANNEL, traces[0], request.frequencyHz));
  return { traces, seconds };
}

/** Gives each trace's state. */
async function checkCorrection({ session }: Vna, traces: string[], ports: readonly number[], calibration: string) {
  const states: string[] = [];
  for (const [i, parameter] of parametersOf(ports).entries()) {
    const command = `${traces[i]}:CORR:IND?`;
    states.push((await session.query(command)).toUpperCase());
    if (TRUSTED_STATES.includes(states[i])) continue;
    const message = `the calibration "${calibration}" does not hold for ${parameter} (state ${JSON.stringify(states[i])})`;
    throw refusal(
      `${message}: calibrate with these ports, frequencies, IF bandwidth and attenuators, in a stepped sweep`,
      command,
    );
  }
  return states;
}

async function setUpCorrected(vna: Vna, request: NetworkSetup, calibration: string) {
  checkCalibratedSweep(vna, request);
  await checkCalSet(vna, calibration);
  const { traces, seconds } = await setUp(vna, request);
  await applyCalSet(vna, calibration);
  return { traces, seconds, states: await checkCorrection(vna, traces, request.ports, calibration) };
}

export const sParameterMeter = (vna: Vna): SParameterMeter => ({
  async check(demand) {
    checkCalibratedSweep(vna, demand);
    await checkDemand(vna, demand, (setup) => prepareChannel(vna, CHANNEL, setup));
  },

  async calibrate(request, name) {
    checkCalibratedSweep(vna, request);
    calSetName(name);
    const { traces, seconds } = await setUp(vna, request);
    await calibrateWithEcal(vna, request.ports, seconds);
    await checkCorrection(vna, traces, request.ports, name);
    await storeCalSet(vna, name);
  },

  checkCalibration: (name) => checkCalSet(vna, name),

  async sourceMatch(request, calibration) {
    const [port] = request.ports;
    const { states } = await setUpCorrected(vna, reflectionSetup(request), calibration);
    // The terms are at the cal set's own frequencies.
    if (states[0] === "INT") return undefined;
    return readErrorTerm(vna, `SENS${CHANNEL}:CORR:CSET:DATA? ESRM,${port},${port}`, request.frequencyHz.length);
  },

  async measure(request, calibration) {
    const { traces, seconds } = await setUpCorrected(vna, request, calibration);
    await withSourcesOn(vna, () => sweep(vna, CHANNEL, seconds));
    const points = request.frequencyHz.length;
    const size = request.ports.length;
    const data: Float64Array[] = [];
    for (const trace of traces) data.push(await readTrace(vna, trace, new Float64Array(2 * points)));
    return matrixOf(points, size, size, (point, row, col) => {
      const trace = data[row * size + col];
      return [trace[2 * point], trace[2 * point + 1]];
    });
  },
});
