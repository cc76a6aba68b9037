// The recipes that a lab's instruments can run.
import type { Catalogue, Lab } from "@noisewave/core";
import { parse, stringify } from "yaml";
import { type BenchRole, lacksFor, portChoices } from "../method-needs.js";
import type { Equipment } from "./equipment.js";
import { canFeedSource, needsSourceSupply } from "./fitted-bench.js";
import { type Files, template } from "./template.js";

const FOR_TWO_PORTS = ["y-factor", "cold-source", "sourcepull-two-port"];

/** Commented out: a guessed voltage could destroy the amplifier. */
const SUPPLIES =
  "# supplies: # with your amplifier's values, the run switches it\n#   - { voltage: 5 V, currentLimit: 100 mA }\n";

function rolesOf(equipment: Equipment): BenchRole[] {
  const roles = [...equipment.roles].map(([role, { driver }]) => ({
    role,
    capabilities: driver.capabilities,
    ports: role === "vna" ? equipment.vnaPorts : undefined,
  }));
  const fed = needsSourceSupply(equipment) && canFeedSource(equipment);
  return fed ? [...roles, { role: "noiseSource", capabilities: ["noiseSource"] }] : roles;
}

export async function fittedRecipes(lab: Lab, catalogue: Catalogue, equipment: Equipment): Promise<Files> {
  const { roles, vnaPorts } = equipment;
  const usual = Object.entries(await template("lab/recipes"));
  const benchRoles = rolesOf(equipment);
  const recipes: Files = {};
  for (const [name, written] of [...usual, ...Object.entries(await template("more-recipes"))]) {
    const { method: methodName, sweep: _, ...keys } = parse(written);
    const method = catalogue.methods.find((each) => each.name === methodName);
    if (!method || (vnaPorts === 2 && !FOR_TWO_PORTS.includes(methodName))) continue;
    const bySource = !roles.has("powerSensor") && "receiverCalibration" in method.options;
    const added = { ...portChoices(method, benchRoles), ...(bySource && { receiverCalibration: "noise-source" }) };
    const lacks = await lacksFor(lab, catalogue, method, { ...keys, ...added }, benchRoles);
    if (lacks.length > 0) continue;
    recipes[`recipes/${name}`] = [
      roles.has("thermometer") ? written.replace(/^ambient: .*/m, "ambient: measured") : written,
      ...Object.entries(added).map(([key, value]) => `${key}: ${stringify(value, { collectionStyle: "flow" })}`),
      roles.has("supply") ? SUPPLIES : "",
    ].join("");
  }
  return recipes;
}
