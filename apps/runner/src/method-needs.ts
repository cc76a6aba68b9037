import {
  type Catalogue,
  type Diagnosis,
  type Lab,
  type Method,
  messageOf,
  type Need,
  recipeJsonSchema,
} from "@noisewave/core";
import { z } from "zod";

export interface MethodReadiness {
  method: string;
  /** `unknown` where the method cannot plan without more of a recipe. */
  status: "ready" | "missing" | "unknown";
  /** The choices that were made for options without a default. */
  options: Record<string, unknown>;
  missing: {
    role: string;
    capability: string;
    reason: "not in the bench file" | "not offered" | "not answering" | "failing" | "too few ports";
  }[];
  detail?: string;
}

/** `trouble` is absent for one that works, or has not been tried. */
export interface BenchRole extends Pick<Diagnosis, "role" | "capabilities" | "ports"> {
  trouble?: "not answering" | "failing";
}

const FREQUENCY_HZ = [1e9, 2e9];

/** The first choice of each option that has no default. */
function firstChoices(method: Method): Record<string, unknown> {
  const keys = recipeJsonSchema(method).properties as Record<string, { enum?: unknown[]; default?: unknown }>;
  const open = Object.keys(method.options).filter((name) => keys[name].enum && keys[name].default === undefined);
  return Object.fromEntries(open.map((name) => [name, keys[name].enum?.[0]]));
}

/** A two-port VNA reads noise on port 2, if the method needs only one receiver. */
export function portChoices(method: Method, instruments: readonly BenchRole[]): Record<string, unknown> {
  const hasTwoPorts = instruments.some(({ role, ports }) => role === "vna" && ports === 2);
  return hasTwoPorts && "receiverPorts" in method.options ? { receiverPorts: [2] } : {};
}

/** What a whole live run needs. */
async function needsOf(lab: Lab, method: Method, options: object, { operations }: Catalogue): Promise<Need[]> {
  const sweep = FREQUENCY_HZ.map((hertz) => `${hertz} Hz`);
  const recipe = { method: method.name, ambient: "290 K", sweep, ...options };
  const taken = new Set((await lab.plan(recipe)).steps.map((step) => step.reading));
  const steps = method.plan?.({
    options: z.object(method.options).parse(options),
    frequencyHz: FREQUENCY_HZ,
    ifBandwidthHz: 1e6,
    detectorSeconds: 0.05,
    has: () => false,
    count: () => 0,
    reading: () => undefined,
    analyse: () => ({}),
  });
  return (steps ?? [])
    .filter((step) => taken.has(step.reading))
    .flatMap((step) => step.actions)
    .flatMap(({ operation, request }) => operations.find(({ name }) => name === operation)?.needs(request) ?? []);
}

function lack(
  { role, capability, otherwise, demand }: Need,
  instruments: readonly BenchRole[],
): MethodReadiness["missing"] {
  const [own, standIn] = [role, otherwise].map((name) => instruments.find((each) => each.role === name));
  const found = own ?? standIn;
  if (!found) return [{ role, capability, reason: "not in the bench file" }];
  if (!found.capabilities.includes(capability)) return [{ role: found.role, capability, reason: "not offered" }];
  const { ports = Infinity } = found;
  if (demand?.ports?.some((port) => port > ports)) return [{ role: found.role, capability, reason: "too few ports" }];
  return found.trouble ? [{ role: found.role, capability, reason: found.trouble }] : [];
}

/** What a live run with these recipe keys would miss, each once. */
export async function lacksFor(
  lab: Lab,
  catalogue: Catalogue,
  method: Method,
  options: object,
  instruments: readonly BenchRole[],
): Promise<MethodReadiness["missing"]> {
  const lacks = (await needsOf(lab, method, options, catalogue)).flatMap((need) => lack(need, instruments));
  return [...new Map(lacks.map((each) => [`${each.role} ${each.capability}`, each])).values()];
}

function benchRole({ role, capabilities, ports, snapshot, error }: Diagnosis): BenchRole {
  if (!snapshot) return { role, capabilities, trouble: "not answering" };
  return { role, capabilities, ports, ...(error && { trouble: "failing" }) };
}

/** What each method that measures would miss on this bench. */
export async function readinessOf(
  lab: Lab,
  catalogue: Catalogue,
  instruments: readonly Diagnosis[],
): Promise<MethodReadiness[]> {
  const roles = instruments.map(benchRole);
  const all: MethodReadiness[] = [];
  for (const method of catalogue.methods.filter(({ plan }) => plan)) {
    try {
      const attempt = async (options: MethodReadiness["options"]) => ({
        options,
        missing: await lacksFor(lab, catalogue, method, options, roles),
      });
      const { options, missing } = await attempt(portChoices(method, roles))
        .catch(() => attempt({ ...portChoices(method, roles), ...firstChoices(method) }))
        .catch(() => attempt({}))
        .catch(() => attempt(firstChoices(method)));
      all.push({ method: method.name, status: missing.length > 0 ? "missing" : "ready", options, missing });
    } catch (error) {
      all.push({ method: method.name, status: "unknown", options: {}, missing: [], detail: messageOf(error) });
    }
  }
  return all;
}
