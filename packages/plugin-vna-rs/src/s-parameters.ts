import { InstrumentError, type NetworkSweep, type SParameterMeter } from "@noisewave/core";
import { type Matrix, matrixOf } from "@noisewave/rf";
import { chooseCalUnit, groupFile, loadGroup, storeGroup, unlinkGroup } from "./cal-groups.js";
import { prepareChannel } from "./channel.js";
import { checkFrequencies, setFrequencies } from "./stimulus.js";
import { sweep, sweepSeconds, withSourcesOn } from "./sweep.js";
import { catalogue, selectTrace, useFormat } from "./traces.js";
import { NETWORK_CHANNEL as CHANNEL, checkPorts, refusal, type Vna } from "./vna.js";

/** A cal unit shows four or so standards to each port and to each pair, after minutes of finding and warming up. */
const calibrationSeconds = (ports: number, sweepTime: number) => 150 + 4 * ports * ports * sweepTime;

/** Exact, interpolated, or by a variable method. `CA?` is extrapolated or made with other attenuators. */
const TRUSTED_STATES = ["CAL", "CAI", "CAV"];

function checkSweep(vna: Vna, { frequencyHz, ports }: NetworkSweep): void {
  checkFrequencies(frequencyHz);
  checkPorts(vna, ports);
  if (frequencyHz.length > vna.maxPoints)
    throw refusal(`a calibrated sweep has at most ${vna.maxPoints} points, not ${frequencyHz.length}: use fewer`);
}

/** Gives the ports as the instrument orders them, the names of their traces, and the time of a sweep from every port. */
async function setUp(vna: Vna, request: NetworkSweep) {
  const ports = request.ports.toSorted((a, b) => a - b);
  await prepareChannel(vna, CHANNEL, request);
  const command = `CALC${CHANNEL}:PAR:DEF:SGR ${ports}`;
  await vna.session.write(command);
  const parameters = ports.flatMap((to) => ports.map((from) => `S${to}${from}`));
  const traces = [...(await catalogue(vna, CHANNEL))].filter(([, parameter]) => parameters.includes(parameter));
  if (traces.length === 0) throw new InstrumentError("the instrument made no S-parameter traces", { command });
  await selectTrace(vna, CHANNEL, traces[0][0]);
  const type = await setFrequencies(vna, CHANNEL, request.frequencyHz, request);
  return { ports, traces, seconds: ports.length * (await sweepSeconds(vna, CHANNEL, type)) };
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
    throw refusal(`${message}: calibrate with these ports, frequencies and attenuators`, command);
  }
}

export function sParameterMeter(vna: Vna): SParameterMeter {
  const { session } = vna;
  return {
    async calibrate(request, name) {
      checkSweep(vna, request);
      groupFile(name);
      await unlinkGroup(vna);
      const { ports, traces, seconds } = await setUp(vna, request);
      await chooseCalUnit(vna);
      const command = `SENS${CHANNEL}:CORR:COLL:AUTO:TYPE FNP,'',${ports}`;
      await withSourcesOn(vna, () => session.complete(command, calibrationSeconds(ports.length, seconds)));
      await checkCorrection(vna, traces, name);
      await storeGroup(vna, name);
    },

    checkCalibration: (name) => loadGroup(vna, name),

    async measure(request, calibration): Promise<Matrix> {
      checkSweep(vna, request);
      await loadGroup(vna, calibration);
      const { ports, traces, seconds } = await setUp(vna, request);
      await checkCorrection(vna, traces, calibration);
      await withSourcesOn(vna, () => sweep(vna, CHANNEL, seconds));
      await useFormat(vna, 64);
      const [size, points] = [ports.length, request.frequencyHz.length];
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
