import { InstrumentError, type SParameterMeter } from "@noisewave/core";
import { type Matrix, matrixOf } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";
import {
  calibrationSeconds,
  checkCalibratedSweep,
  checkDemand,
  type NetworkSetup,
  readErrorTerm,
  reflectionSetup,
  useFormat,
  withSourcesOn,
} from "@noisewave/scpi/vna";
import { groupFile, loadGroup, selectCalUnit, storeGroup, unlinkGroup } from "./cal-groups.js";
import { prepareNetwork } from "./channel.js";
import { setFrequencies } from "./stimulus.js";
import { sweep } from "./sweep.js";
import { catalogue, selectTrace } from "./traces.js";
import { NETWORK_CHANNEL as CHANNEL, type Vna } from "./vna.js";

/** Exact, interpolated, or by a variable method. `CA?` is extrapolated or made with other attenuators. */
const TRUSTED_STATES = ["CAL", "CAI", "CAV"];

/** Gives the ports as the instrument orders them, the names of their traces, and the time of a sweep from every port. */
async function setUp(vna: Vna, request: NetworkSetup) {
  const ports = request.ports.toSorted((a, b) => a - b);
  await prepareNetwork(vna, request);
  const command = `CALC${CHANNEL}:PAR:DEF:SGR ${ports}`;
  await vna.session.write(command);
  const parameters = ports.flatMap((to) => ports.map((from) => `S${to}${from}`));
  const traces = [...(await catalogue(vna, CHANNEL))].filter(([, parameter]) => parameters.includes(parameter));
  if (traces.length === 0) throw new InstrumentError("the instrument made no S-parameter traces", { command });
  await selectTrace(vna, CHANNEL, traces[0][0]);
  const seconds = ports.length * (await setFrequencies(vna, CHANNEL, request.frequencyHz, request));
  return { ports, traces, seconds };
}

async function checkCorrection(vna: Vna, traces: [name: string, parameter: string][], calibration: string) {
  const on = `SENS${CHANNEL}:CORR?`;
  if (!(await vna.session.queryBoolean(on)))
    throw refusal(`the correction "${calibration}" is off: calibrate again`, on);
  const command = `SENS${CHANNEL}:CORR:SST?`;
  for (const [name, parameter] of traces) {
    await selectTrace(vna, CHANNEL, name);
    const [state = ""] = await vna.session.queryStrings(command);
    if (TRUSTED_STATES.includes(state.toUpperCase())) continue;
    const message = `the calibration "${calibration}" does not hold for ${parameter} (state ${JSON.stringify(state)})`;
    const attenuator = vna.attenuatedSources.length > 0 ? ", and set sourceAttenuation if levels differ" : "";
    throw refusal(`${message}: calibrate with these ports, frequencies and attenuators${attenuator}`, command);
  }
}

export function sParameterMeter(vna: Vna): SParameterMeter {
  const { session } = vna;
  return {
    async check(demand) {
      checkCalibratedSweep(vna, demand);
      await checkDemand(vna, demand, (setup) => prepareNetwork(vna, setup));
    },

    async calibrate(request, name) {
      checkCalibratedSweep(vna, request);
      groupFile(name);
      await unlinkGroup(vna);
      const { ports, traces, seconds } = await setUp(vna, request);
      await selectCalUnit(vna);
      const command = `SENS${CHANNEL}:CORR:COLL:AUTO:TYPE FNP,'',${ports}`;
      await withSourcesOn(vna, () => session.complete(command, calibrationSeconds(ports.length, seconds)));
      await checkCorrection(vna, traces, name);
      await storeGroup(vna, name);
    },

    checkCalibration: (name) => loadGroup(vna, name),

    async sourceMatch(request, calibration) {
      checkCalibratedSweep(vna, request);
      await loadGroup(vna, calibration);
      const [port] = request.ports;
      await setUp(vna, reflectionSetup(request));
      // The terms are at the calibration's own frequencies, which are the sweep's unless it is interpolated.
      const [state = ""] = await session.queryStrings(`SENS${CHANNEL}:CORR:SST?`);
      if (state.toUpperCase() !== "CAL") return undefined;
      return readErrorTerm(vna, `SENS${CHANNEL}:CORR:CDAT? 'SRCMATCH',${port},0`, request.frequencyHz.length);
    },

    async measure(request, calibration): Promise<Matrix> {
      checkCalibratedSweep(vna, request);
      await loadGroup(vna, calibration);
      const { ports, traces, seconds } = await setUp(vna, request);
      await checkCorrection(vna, traces, calibration);
      await withSourcesOn(vna, () => sweep(vna, CHANNEL, seconds));
      await useFormat(vna, 64);
      const size = ports.length;
      const points = request.frequencyHz.length;
      const data = await session.queryFloats(
        `CALC${CHANNEL}:DATA:SGR? SDAT`,
        new Float64Array(2 * size * size * points),
      );
      // The block holds whole traces, row by row, for the ports in ascending order.
      const rank = request.ports.map((port) => ports.indexOf(port));
      return matrixOf(points, size, size, (point, row, col) => {
        const at = 2 * ((rank[row] * size + rank[col]) * points + point);
        return [data[at], data[at + 1]];
      });
    },
  };
}
