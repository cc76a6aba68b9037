import { quote, refusal } from "@noisewave/scpi";
import { checkCalibrationName } from "@noisewave/scpi/vna";
import { NETWORK_CHANNEL, type Vna } from "./vna.js";

const CAL_SET = `SENS${NETWORK_CHANNEL}:CORR:CSET`;

/** A cal set's name has no spaces or punctuation. */
export function calSetName(name: string): string {
  checkCalibrationName(name);
  return name.replace(/\.cal$/i, "").replace(/\W/g, "_");
}

const activeCalSet = async ({ session }: Vna) => (await session.queryStrings(`${CAL_SET}:ACT? NAME`))[0] ?? "";

export async function checkCalSet({ session }: Vna, name: string): Promise<void> {
  const command = `CSET:EXIS? ${quote(calSetName(name))}`;
  if (!(await session.queryBoolean(command)))
    throw refusal(`the instrument does not hold the calibration "${name}": calibrate again`, command);
}

/** While a cal set is applied, a change of the sweep can raise warnings, and a calibration could write to it. */
export async function releaseCalSet(vna: Vna): Promise<void> {
  if (!/^(No Cal ?set Selected)?$/i.test(await activeCalSet(vna))) await vna.session.write(`${CAL_SET}:DEAC`);
}

export async function applyCalSet(vna: Vna, name: string): Promise<void> {
  const { session } = vna;
  const advice = `the calibration "${name}" does not hold for this sweep: calibrate with these frequencies`;
  // With 1 in the place of 0, the cal set's own sweep would replace ours.
  const command = `${CAL_SET}:ACT ${quote(calSetName(name))},0`;
  await session.ensure([`SENS${NETWORK_CHANNEL}:CORR:INT`, true]);
  const apply = () => session.write(command);
  // The error code of a sweep outside the cal set is not known, so a refusal counts once it has been repeated.
  await apply()
    .catch((error) => (session.alive ? apply() : Promise.reject(error)))
    .catch((error) => Promise.reject(session.alive ? refusal(advice, command) : error));
  if ((await activeCalSet(vna)).toLowerCase() !== calSetName(name).toLowerCase()) throw refusal(advice, command);
}

/** Copies the channel's new calibration, in the place of any older one of that name. */
export async function storeCalSet({ session }: Vna, name: string): Promise<void> {
  const quoted = quote(calSetName(name));
  if (await session.queryBoolean(`CSET:EXIS? ${quoted}`)) await session.write(`CSET:DEL ${quoted}`);
  await session.write(`${CAL_SET}:COPY ${quoted}`);
}
