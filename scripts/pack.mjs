// node scripts/pack.mjs FOLDER: writes every package's tarball there.
import { resolve } from "node:path";
import { packAll } from "./packing/packages.mjs";

if (process.argv.length !== 3) throw new Error("Name the folder for the tarballs: node scripts/pack.mjs FOLDER");
console.log(Object.values(packAll(resolve(process.argv[2]))).join("\n"));
