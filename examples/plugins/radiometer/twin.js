// What the virtual bench needs: the parts, and the instrument behind one of them.
import { fixed, fromDb } from "@noisewave/rf";

const SCATTER = 1e-4;
const PAD_WAVE = Math.sqrt(fromDb(-6));

export const radiometer = {
  name: "radiometer",
  label: "radiometer",
  kind: "instrument",
  ports: [{ label: "input", side: "left" }],
};

/** It has no `noiseK`, so it has the noise of a passive part at the room's temperature. */
export const radiometerPad = {
  name: "radiometerPad",
  label: "6 dB pad",
  kind: "attenuator",
  ports: [
    { label: "input", side: "left" },
    { label: "output", side: "right" },
  ],
  simulate: ({ frequencyHz }) => ({
    s: fixed(frequencyHz.length, [
      [0, PAD_WAVE],
      [PAD_WAVE, 0],
    ]),
  }),
};

export const twin = {
  name: "radiometer",
  binding: { driver: "example-radiometer" },
  start(world) {
    let frequencyHz = 1e8;
    return {
      identity: "Example,TR-1,1001,1.0",
      commands: {
        FREQuency([text]) {
          if (!(Number(text) > 0)) throw new Error(`${text} is not a frequency`);
          frequencyHz = Number(text);
        },
        "FREQuency?": () => frequencyHz,
        async "READ?"() {
          await world.spend(1);
          const [kelvin] = world.noiseK("radiometer.1", [frequencyHz]);
          return kelvin * (1 + SCATTER * world.normal());
        },
      },
    };
  },
};
