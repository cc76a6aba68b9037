// Checks api/NAME.api.md against each built package's public API. With --update, it rewrites them.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { PACKAGES } from "./packing/packages.mjs";
import { ROOT } from "./packing/tools.mjs";

const update = process.argv.includes("--update");
const scratch = mkdtempSync(join(tmpdir(), "noisewave-api-"));
/** Core's root exports all that its two rooms do, so they need no reports of their own. */
const REPORTED = /^\.$|^\.\/(?!kernel$|procedures$)[\w-]+$/;
const ENTRIES = PACKAGES.flatMap((each) =>
  Object.keys(each.manifest.exports)
    .filter((path) => REPORTED.test(path))
    .map((path) => ({ ...each, path })),
);
const entryOf = ({ folder, manifest, path }) => join(folder, manifest.exports[path].types);
const reportName = ({ folder, path }) => `${basename(folder)}${path.slice(1).replace("/", "-")}.api.md`;

const compilerOptions = {
  target: "es2023",
  module: "nodenext",
  strict: true,
  skipLibCheck: true,
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules", "@types")],
};

const configOf = (each) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(each.folder, "package.json"),
    configObject: {
      projectFolder: each.folder,
      mainEntryPointFilePath: entryOf(each),
      compiler: { overrideTsconfig: { compilerOptions, files: [entryOf(each)] } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: reportName(each),
        reportFolder: scratch,
        reportTempFolder: join(scratch, "temp"),
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });

/** Without the notes on release tags and comments, so that a report changes only with the API. */
const trimmed = (report) =>
  report
    .replace(/^ *\/\/ (@public.*|\(undocumented\)|\(No @packageDocumentation.*)\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");

try {
  const configs = ENTRIES.map(configOf);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: ENTRIES.map(entryOf) });
  const stale = ENTRIES.filter((each, i) => {
    const messageCallback = (message) => {
      message.handled = message.logLevel !== "error";
    };
    if (!Extractor.invoke(configs[i], { compilerState, localBuild: true, messageCallback }).succeeded)
      throw new Error(`The API of ${each.manifest.name} cannot be read`);
    const path = join(ROOT, "api", reportName(each));
    const report = trimmed(readFileSync(join(scratch, reportName(each)), "utf8"));
    if (update) writeFileSync(path, report);
    return !existsSync(path) || readFileSync(path, "utf8") !== report;
  });
  if (stale.length > 0) {
    console.error(`The public API differs from api/${stale.map(reportName).join(", api/")}.`);
    console.error("If that is meant, run `npm run api`, and commit the reports with a changeset.");
    process.exitCode = 1;
  } else console.log(`The API reports of ${PACKAGES.length} packages are up to date.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
