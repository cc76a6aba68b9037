import { quote, refusal } from "@noisewave/scpi";
import { calibrationSeconds, chooseCalUnit, withSourcesOn } from "@noisewave/scpi/vna";
import { NETWORK_CHANNEL, setText, type Vna } from "./vna.js";

const GUIDED = `SENS${NETWORK_CHANNEL}:CORR:COLL:GUID`;
/** As in "N4431-60006 ECal 01234". A user's characterisation has its name before "ECal". */
const FACTORY_ECAL = /^\S+ ECal\b/i;

function connectorOf({ options: { connector } }: Vna, port: number): string {
  const name = typeof connector === "string" ? connector : connector[port - 1];
  if (name === undefined) throw refusal(`connector lists none for port ${port}: give one a port, or one for all`);
  return name;
}

async function chooseModule({ session, options }: Vna, connector: string): Promise<string> {
  const command = `SENS:CORR:COLL:GUID:CKIT:CAT? ${quote(connector)}`;
  const kits = (await session.queryStrings(command)).flatMap((list) => list.split(",")).map((kit) => kit.trim());
  const modules = kits.filter((kit) => (options.calUnit ? /\bECal\b/i : FACTORY_ECAL).test(kit));
  if (modules.length === 0) {
    const remedy = "plug one into the analyzer's USB port, or set connector in the bench file";
    throw refusal(`no ECal module fits the connector "${connector}": ${remedy}`, command);
  }
  return chooseCalUnit(modules, options.calUnit, command);
}

/** A guided calibration of the prepared channel, with one module on all of `ports`. A sweep takes `seconds`. */
export async function calibrateWithEcal(vna: Vna, ports: readonly number[], seconds: number): Promise<void> {
  const { session } = vna;
  // Otherwise the active channel is calibrated, whichever the commands name.
  await session.ensure(["SENS:CORR:COLL:GUID:CHAN:MODE", false]);
  // The analyzer remembers the ports of the last calibration.
  for (const port of vna.ports)
    await setText(vna, `${GUIDED}:CONN:PORT${port}`, ports.includes(port) ? connectorOf(vna, port) : "Not used");
  for (const port of ports)
    await session.write(`${GUIDED}:CKIT:PORT${port} ${quote(await chooseModule(vna, connectorOf(vna, port)))}`);
  try {
    await withSourcesOn(vna, async () => {
      await session.write(`${GUIDED}:INIT`);
      const steps = await session.queryNumber(`${GUIDED}:STEP?`);
      if (steps !== 1) {
        const remedy =
          "use a module with that many ports, or calibrate on the analyzer and give the cal set as `calGroup`";
        throw refusal(`calibrating ${ports.length} ports takes ${steps} connections: ${remedy}`, `${GUIDED}:STEP?`);
      }
      await session.complete(`${GUIDED}:ACQ STAN1`, calibrationSeconds(ports.length, seconds));
    });
    await session.complete(`${GUIDED}:SAVE`, 10);
  } catch (error) {
    await session.write(`${GUIDED}:ABOR`).catch(() => {});
    throw error;
  }
}
