import { InstrumentError } from "@noisewave/core";
import { quote, type ScpiSession, type SharedSession } from "@noisewave/scpi";

type Tone = NonNullable<SharedSession["tone"]>;

const TRACE = "nwPmtr";
const TOLERANCE_HZ = 1;

/**
 * The port that the meter's trace must name as driving. The analyzer gives the sensor the channel's frequency, so a tone
 * that is on must be at `frequencyHz` already. With the sources off there is nothing to disturb, and it is set.
 */
async function drivingPort(session: ScpiSession, { channel, ports }: Tone, frequencyHz: number): Promise<number> {
  const sense = `SENS${channel}`;
  if (!(await session.queryBoolean("OUTP?"))) {
    await session.write(`CONF:CHAN${channel}:STAT ON`);
    await session.set(`INIT${channel}:CONT`, false);
    await session.set(`${sense}:SWE:TYPE`, "POIN");
    await session.set(`${sense}:FREQ:CW`, frequencyHz, { tolerance: TOLERANCE_HZ });
    await session.set(`${sense}:SWE:POIN`, 1);
    return 1;
  }
  const command = `${sense}:FREQ:CW?`;
  const held = (await session.query(`${sense}:SWE:TYPE?`)) === "POIN";
  if (held && Math.abs((await session.queryNumber(command)) - frequencyHz) <= TOLERANCE_HZ) {
    for (let port = 1; port <= ports; port++) {
      if (await session.queryBoolean(`SOUR${channel}:POW${port}:PERM?`)) return port;
    }
  }
  throw new InstrumentError(`the analyzer's sources are on, but hold no tone at ${frequencyHz} Hz`, { command });
}

/** Reads a power meter, in watts, as one more trace of the tone's channel. It leaves the tone as it is. */
export async function readMeterTrace(
  session: ScpiSession,
  tone: Tone,
  { meter, frequencyHz, seconds }: { meter: number; frequencyHz: number; seconds: number },
): Promise<number> {
  const calculate = `CALC${tone.channel}`;
  const name = quote(TRACE);
  const port = await drivingPort(session, tone, frequencyHz);
  const [catalogue = ""] = await session.queryStrings(`${calculate}:PAR:CAT?`);
  if (catalogue.split(",").includes(TRACE)) await session.write(`${calculate}:PAR:DEL ${name}`);
  await session.write(`${calculate}:PAR:SDEF ${name},'Pmtr${meter}D${port}'`);
  await session.write(`${calculate}:PAR:SEL ${name}`);
  // The displayed value is in dBm, whatever unit the trace's complex data has.
  await session.set(`${calculate}:FORM`, "MLOG");
  await session.complete(`INIT${tone.channel}`, seconds);
  await session.set("FORM", "REAL,64");
  await session.set("FORM:BORD", "SWAP");
  const [dbm] = await session.queryFloats(`${calculate}:DATA? FDAT`, new Float64Array(1));
  await session.write(`${calculate}:PAR:DEL ${name}`);
  return 10 ** (dbm / 10 - 3);
}
