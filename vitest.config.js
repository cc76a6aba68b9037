import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

// A package's name leads to its build, which Node loads by itself: through vitest's loader, every call between modules
// is a getter, and whole runs take several times as long. So build before testing, as `npm test` does.
const alias = ["packages", "apps"].flatMap((folder) =>
  readdirSync(at(folder)).flatMap((name) => {
    const { exports } = JSON.parse(readFileSync(at(`${folder}/${name}/package.json`), "utf8"));
    return Object.entries(exports).flatMap(([path, { default: file }]) =>
      file
        ? { find: new RegExp(`^@noisewave/${name}${path.slice(1)}$`), replacement: at(`${folder}/${name}/${file}`) }
        : [],
    );
  }),
);

export default defineConfig({
  resolve: { alias },
  oxc: { decorator: { legacy: true } },
  test: {
    include: ["{packages,apps}/*/{src,web}/**/*.test.{ts,tsx}", "test/**/*.test.ts"],
    server: { deps: { external: [/[\\/](packages|apps)[\\/][\w-]+[\\/]dist[\\/]/] } },
    // Many tests wait on sockets and other processes, so no core is kept free.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
