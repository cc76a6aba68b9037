// A third party's influence that loops over the points by itself, so that its trials cannot be recorded.
import { defineInfluence, definePlugin } from "../../packages/core/dist/index.js";

function power(block, { width, accuracy, own }) {
  const draws = own("hum");
  const withHum = (watts) => watts.map((each, p) => each + accuracy.humW * draws[Math.floor(p / width)]);
  return { ...block, watts: block.watts.map(withHum) };
}

const hum = defineInfluence({
  name: "hum",
  label: "Hum",
  advice: "Ground the bench at one point.",
  sizes: { humW: { typical: 1e-18 } },
  perturb: { power },
});

export default definePlugin({ name: "own-loop", influences: [hum] });
