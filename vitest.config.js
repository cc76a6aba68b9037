import { existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

// Tests import sibling packages from source. Those that start the command use the build.
const alias = ["packages", "apps"].flatMap((folder) =>
  readdirSync(at(folder))
    .filter((name) => existsSync(at(`${folder}/${name}/src/index.ts`)))
    .map((name) => ({ find: new RegExp(`^@noisewave/${name}$`), replacement: at(`${folder}/${name}/src/index.ts`) })),
);
alias.push({
  find: /^@noisewave\/(core|scpi)\/(kernel|procedures|vna|analyzer)$/,
  replacement: at("packages/$1/src/$2/index.ts"),
});

export default defineConfig({
  resolve: { alias },
  oxc: { decorator: { legacy: true } },
  test: {
    include: ["{packages,apps}/*/{src,web}/**/*.test.{ts,tsx}", "test/**/*.test.ts"],
    // Many tests wait on sockets and other processes, so no core is kept free.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
