import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installWorkspace, pnpm, ROOT, readJson } from "./tools.mjs";

/** The workspace's packages, as `{ folder, manifest }`. */
export const PACKAGES = ["packages", "apps"]
  .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => join(ROOT, parent, name)))
  .filter((folder) => existsSync(join(folder, "package.json")))
  .map((folder) => ({ folder, manifest: readJson(folder, "package.json") }));

export const tarballName = ({ name, version }) => `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;

/** Builds and packs every package, and gives the tarballs' paths by package name. */
export function packAll(destination) {
  installWorkspace();
  pnpm(["run", "build"]);
  pnpm(["--filter=@noisewave/*", "pack", "--pack-destination", destination], { quiet: true });
  return Object.fromEntries(PACKAGES.map(({ manifest }) => [manifest.name, join(destination, tarballName(manifest))]));
}
