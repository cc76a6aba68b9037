import type { Fitting } from "../fitting.js";
import type { Lab } from "../lab.js";
import { SwitchBox } from "./switch-box.js";
import { serveSwitch } from "./switch-server.js";

export function switchFitting(lab: Lab, lineMetres: number): Fitting {
  const box = new SwitchBox(lab, lineMetres);
  return {
    binding: { driver: "minicircuits-switch" },
    server: {
      start: () => serveSwitch(box),
      optionsAt: (address) => ({ paths: ["A", "B"].map((letter) => ({ address, switch: letter })) }),
    },
    parts: { switch1: box.part(0), switch2: box.part(1) },
    state: () => ({ switch: [...box.positions] }),
  };
}
