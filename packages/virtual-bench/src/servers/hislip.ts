import type { Socket } from "node:net";
import type { ScpiDevice } from "../scpi/device.js";
import { deliver } from "./deliver.js";
import { type Listener, LONGEST_MESSAGE, listen } from "./listen.js";
import { Reader } from "./reader.js";

const TYPE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  asyncLock: 4,
  data: 6,
  dataEnd: 7,
  deviceClearComplete: 8,
  deviceClearAcknowledge: 9,
  asyncRemoteLocal: 10,
  trigger: 12,
  asyncMaximumSize: 15,
  asyncInitialize: 17,
  asyncDeviceClear: 19,
  asyncStatusQuery: 21,
  asyncDeviceClearAcknowledge: 23,
  asyncLockInfo: 24,
};
const FATAL = { header: 1, channelMissing: 2, order: 3, tooManyClients: 4, other: 0 };
const ERROR = { unknownType: 1, tooLarge: 4 };
const HEADER = 16;
const VERSION = 0x0100;
const VENDOR = Buffer.from("NW").readUInt16BE();
const SMALLEST_CHUNK = 256;

interface Message {
  type: number;
  control: number;
  parameter: number;
  payload: Buffer;
}

interface Session {
  sync: Socket;
  async?: Socket;
  /** The largest payload that the client takes. */
  chunk: number;
  clearing: boolean;
}

class Fatal extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

function frame(type: number, control = 0, parameter = 0, payload: Buffer = Buffer.alloc(0)): Buffer {
  const header = Buffer.from([0x48, 0x53, type, control, ...new Array(12).fill(0)]);
  header.writeUInt32BE(parameter >>> 0, 4);
  header.writeUInt32BE(payload.length, 12);
  return Buffer.concat([header, payload]);
}

function dataFrames(bytes: Buffer, id: number, chunk: number): Buffer[] {
  const frames: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += chunk) {
    frames.push(frame(at + chunk < bytes.length ? TYPE.data : TYPE.dataEnd, 0, id, bytes.subarray(at, at + chunk)));
  }
  return frames;
}

async function* messages(socket: Socket): AsyncGenerator<Message> {
  const reader = new Reader(socket);
  for (let header = await reader.bytes(HEADER); header; header = await reader.bytes(HEADER)) {
    if (header.toString("latin1", 0, 2) !== "HS") throw new Fatal(FATAL.header, "Poorly formed message header");
    if (header.readBigUInt64BE(8) > LONGEST_MESSAGE) throw new Fatal(FATAL.other, "Message too large");
    const payload = await reader.bytes(header.readUInt32BE(12));
    if (!payload) return;
    yield { type: header[2], control: header[3], parameter: header.readUInt32BE(4), payload };
  }
}

const unknownType = () => frame(TYPE.error, ERROR.unknownType, 0, Buffer.from("Unrecognized message type"));

async function serveSync(device: ScpiDevice, session: Session, incoming: AsyncIterable<Message>): Promise<void> {
  const { sync } = session;
  let [input, tooLarge] = ["", false];
  for await (const { type, parameter, payload } of incoming) {
    if (!session.async) throw new Fatal(FATAL.channelMissing, "Both channels must be open first");
    if (type === TYPE.deviceClearComplete) {
      [input, tooLarge, session.clearing] = ["", false, false];
      await deliver(sync, frame(TYPE.deviceClearAcknowledge));
    } else if (type !== TYPE.data && type !== TYPE.dataEnd) {
      if (![TYPE.trigger, TYPE.error, TYPE.fatalError].includes(type)) await deliver(sync, unknownType());
    } else if (!session.clearing) {
      tooLarge ||= input.length + payload.length > LONGEST_MESSAGE;
      input = tooLarge ? "" : input + payload.toString("latin1");
      if (type === TYPE.data) continue;
      if (tooLarge) await deliver(sync, frame(TYPE.error, ERROR.tooLarge, 0, Buffer.from("Message too large")));
      for (const line of input.split("\n")) {
        const reply = await device.execute(line);
        if (!reply || session.clearing) continue;
        const stale = reply.stale ? dataFrames(reply.stale, parameter - 2, session.chunk) : [];
        await deliver(
          sync,
          Buffer.concat([...stale, ...dataFrames(reply.bytes, parameter, session.chunk)]),
          reply.fault,
        );
      }
      [input, tooLarge] = ["", false];
    }
  }
}

function answerAsync(device: ScpiDevice, session: Session, { type, payload }: Message): Buffer {
  switch (type) {
    case TYPE.asyncMaximumSize: {
      if (payload.length !== 8) throw new Fatal(FATAL.header, "A size has 8 bytes");
      session.chunk = Math.max(SMALLEST_CHUNK, Number(payload.readBigUInt64BE()) - HEADER);
      const own = Buffer.alloc(8);
      own.writeUInt32BE(LONGEST_MESSAGE, 4);
      return frame(type + 1, 0, 0, own);
    }
    case TYPE.asyncDeviceClear:
      session.clearing = true;
      return frame(TYPE.asyncDeviceClearAcknowledge);
    case TYPE.asyncStatusQuery:
      return frame(type + 1, device.statusByte);
    // A lock is never granted, and so none is held.
    case TYPE.asyncLock:
    case TYPE.asyncLockInfo:
    case TYPE.asyncRemoteLocal:
      return frame(type + 1);
    default:
      return unknownType();
  }
}

/** HiSLIP 1.0 (IVI-6.1) in synchronised mode, as the device `hislip0`. */
export function serveHislip(device: ScpiDevice): Promise<Listener> {
  const sessions = new Map<number, Session>();
  let lastId = 0;

  async function open(socket: Socket): Promise<void> {
    const incoming = messages(socket);
    const { done, value: first } = await incoming.next();
    if (done) return;
    if (first.type === TYPE.initialize) {
      if (!/^(hislip0)?$/i.test(first.payload.toString("latin1"))) throw new Fatal(FATAL.other, "No such device");
      lastId = (lastId % 0xffff) + 1;
      const id = lastId;
      if (sessions.has(id)) throw new Fatal(FATAL.tooManyClients, "Too many clients");
      const session: Session = { sync: socket, chunk: LONGEST_MESSAGE - HEADER, clearing: false };
      sessions.set(id, session);
      socket.on("close", () => sessions.delete(id) && session.async?.end());
      socket.write(frame(TYPE.initializeResponse, 0, (VERSION << 16) | id));
      return serveSync(device, session, incoming);
    }
    const session = sessions.get(first.parameter);
    if (first.type !== TYPE.asyncInitialize || !session || session.async) {
      throw new Fatal(FATAL.order, "Invalid initialization sequence");
    }
    session.async = socket;
    socket.write(frame(TYPE.asyncInitialize + 1, 0, VENDOR));
    for await (const message of incoming) await deliver(socket, answerAsync(device, session, message));
  }

  return listen((socket) =>
    open(socket).catch((error) => {
      if (!(error instanceof Fatal)) throw error;
      socket.end(frame(TYPE.fatalError, error.code, 0, Buffer.from(error.message)), () => socket.destroy());
    }),
  );
}
