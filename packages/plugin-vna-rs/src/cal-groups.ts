import { messageOf } from "@noisewave/core";
import { quote, refusal } from "@noisewave/scpi";
import { checkCalibrationName, chooseCalUnit } from "@noisewave/scpi/vna";
import { NETWORK_CHANNEL, type Vna } from "./vna.js";

/** The file of a cal group, which lies in the instrument's pool and has no directory. */
export function groupFile(name: string): string {
  checkCalibrationName(name);
  return /\.cal$/i.test(name) ? name : `${name}.cal`;
}

const linkedGroup = async ({ session }: Vna) =>
  (await session.queryStrings(`MMEM:LOAD:CORR? ${NETWORK_CHANNEL}`))[0] ?? "";

export async function loadGroup(vna: Vna, name: string): Promise<void> {
  const { session } = vna;
  const file = groupFile(name);
  const command = `MMEM:LOAD:CORR ${NETWORK_CHANNEL},${quote(file)}`;
  const missing = (why: string) =>
    refusal(`the instrument does not hold the calibration "${name}": calibrate again (${why})`, command);
  await session.write(`CONF:CHAN${NETWORK_CHANNEL}:STAT ON`);
  const load = () => session.write(command);
  // The error code of a missing group is not known, so a refusal counts once it has been repeated.
  await load()
    .catch((error) => (session.alive ? load() : Promise.reject(error)))
    .catch((error) => Promise.reject(session.alive ? missing(messageOf(error).replace(/ \(command: .*/, "")) : error));
  const linked = await linkedGroup(vna);
  if (linked.toLowerCase() !== file.toLowerCase()) throw missing(`the channel has ${JSON.stringify(linked)}`);
}

/** A new calibration of a linked channel would overwrite the group that it is linked to. */
export async function unlinkGroup(vna: Vna): Promise<void> {
  await vna.session.write(`CONF:CHAN${NETWORK_CHANNEL}:STAT ON`);
  if (await linkedGroup(vna)) await vna.session.write(`MMEM:LOAD:CORR:RES ${NETWORK_CHANNEL}`);
}

export const storeGroup = ({ session }: Vna, name: string): Promise<void> =>
  session.write(`MMEM:STOR:CORR ${NETWORK_CHANNEL},${quote(groupFile(name))}`);

export async function selectCalUnit({ session, options }: Vna): Promise<void> {
  const command = "SYST:COMM:RDEV:AKAL:ADDR:ALL?";
  const units = (await session.queryStrings(command)).flatMap((list) => list.split(",")).filter(Boolean);
  const unit = chooseCalUnit(units, options.calUnit, command);
  await session.write(`SYST:COMM:RDEV:AKAL:ADDR ${quote(unit)}`);
}
