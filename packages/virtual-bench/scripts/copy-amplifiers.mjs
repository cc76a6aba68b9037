// The repository keeps the built-in amplifiers in reference/amplifiers. The npm package needs them in dist.
import { cpSync } from "node:fs";

cpSync(new URL("../../../reference/amplifiers", import.meta.url), new URL("../dist/amplifiers", import.meta.url), {
  recursive: true,
});
