import type { z } from "zod";
import { suggest } from "./suggest.js";

type Issue = z.core.$ZodIssue;

export type Path = readonly PropertyKey[];

export interface Problem {
  path: Path;
  message: string;
}

const NOUNS: Record<string, string> = {
  object: "a set of keys",
  record: "a set of keys",
  array: "a list",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

/** Words zod's issues for someone who writes YAML. */
export const phrase: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "unrecognized_keys") {
    return `is not a known key. ${suggest(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape))}`;
  }
  if (issue.code === "invalid_type") {
    const noun = NOUNS[issue.expected] ?? issue.expected;
    return issue.input === undefined ? `is missing: give ${noun}` : `must be ${noun}`;
  }
  if (issue.code === "invalid_value") {
    const choices = issue.values.join(", ");
    return issue.input === undefined ? `is missing: choose from ${choices}` : `must be one of: ${choices}`;
  }
  return undefined;
};

const rejectsOutright = (issue: Issue): boolean =>
  issue.path.length === 0 &&
  (issue.code === "invalid_union"
    ? issue.errors.every((branch) => branch.some(rejectsOutright))
    : issue.code === "invalid_type" || issue.code === "invalid_value");

const distanceOf = (issues: readonly Issue[]): number =>
  issues.reduce((sum, issue) => sum + (issue.code === "unrecognized_keys" ? issue.keys.length : 1), 0);

/** The one issue to report: an unknown key comes first, since it often explains a missing one. */
export function chiefProblem(issues: readonly Issue[], prefix: Path = []): Problem {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...prefix, ...issue.path];
  if (issue.code === "unrecognized_keys") return { path: [...path, issue.keys[0]], message: issue.message };
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return { path, message: issue.message };
  const [meant] = issue.errors
    .filter((branch) => !branch.some(rejectsOutright))
    .sort((a, b) => distanceOf(a) - distanceOf(b));
  if (meant) return chiefProblem(meant, path);
  const messages = issue.errors.map((branch) => chiefProblem(branch).message);
  return {
    path,
    message: messages.find((message) => !message.startsWith("must be")) ?? [...new Set(messages)].join(", or "),
  };
}
