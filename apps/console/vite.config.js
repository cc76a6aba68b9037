import { defineConfig } from "vite";

const license = { fileName: "LICENSES.md" };

/** The page, which the server sends. */
const page = {
  outDir: "../dist/page",
  modulePreload: false,
  rolldownOptions: { input: "web/main.tsx", output: { entryFileNames: "page.js", assetFileNames: "page[extname]" } },
};

/** The same components as a module for Node, which writes the report. */
const report = { outDir: "../dist/renderer", minify: true };

export default defineConfig(({ isSsrBuild }) => ({
  root: "web",
  ssr: { noExternal: true },
  build: { emptyOutDir: true, license, cssTarget: ["chrome109", "safari16"], ...(isSsrBuild ? report : page) },
}));
