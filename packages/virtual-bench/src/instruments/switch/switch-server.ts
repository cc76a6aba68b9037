import { deliver } from "../../servers/deliver.js";
import { type Listener, listen } from "../../servers/listen.js";
import { Reader } from "../../servers/reader.js";
import type { SwitchBox } from "./switch-box.js";

/** The box's Telnet port. It greets with a bare line end, and ends each answer with LF before CR. */
export const serveSwitch = (box: SwitchBox): Promise<Listener> =>
  listen(async (socket) => {
    const reader = new Reader(socket);
    socket.write("\r\n");
    for (let line = await reader.line(); line !== undefined; line = await reader.line()) {
      if (line.trim() === "") continue;
      const { answers, fault } = await box.execute(line);
      await deliver(socket, Buffer.from(answers.map((answer) => `${answer}\n\r`).join("")), fault);
    }
  });
