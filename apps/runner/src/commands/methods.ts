import { type Catalogue, InputError, type Method, recipeJsonSchema, suggest } from "@noisewave/core";
import type { Command } from "commander";
import { heading } from "../terminal/format.js";
import { print, printJson, say } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { inLab, type LabFlags, withJson, withLabOptions } from "./shared-options.js";

interface KeySchema {
  description?: string;
  default?: unknown;
  enum?: unknown[];
}

async function details(method: Method): Promise<string> {
  const keys = recipeJsonSchema(method).properties as Record<string, KeySchema>;
  const options = Object.keys(method.options).map((name) => {
    const { description = "", default: fallback, enum: choices } = keys[name];
    return [
      name,
      fallback === undefined ? "" : String(fallback),
      choices ? `${description} (${choices.join(", ")})` : description,
    ];
  });
  const readings = Object.entries(method.readings).map(([name, { about, optional }]) => [
    name,
    optional ? "no" : "yes",
    about,
  ]);
  const columns = Object.entries(method.columns).map(([name, column]) => [name, heading(column)]);
  return [
    `${method.name}: ${method.about}`,
    await table(["Reading in `data`", "Needed", ""], readings, 3),
    ...(options.length > 0 ? [await table(["Option", "Default", ""], options, 3)] : []),
    await table(["Column", ""], columns, 2),
  ].join("\n\n");
}

const described = (method: Method, catalogue: Catalogue) => ({
  name: method.name,
  about: method.about,
  columns: method.columns,
  recipeSchema: recipeJsonSchema(method, catalogue),
});

export function methodsCommand(program: Command): void {
  withJson(
    withLabOptions(
      program
        .command("methods")
        .description("list the methods and drivers, or describe one method's readings, options and columns"),
    ),
  )
    .argument("[method]", "a method's name")
    .action((name: string | undefined, flags: LabFlags) =>
      inLab(flags, async (lab) => {
        const catalogue = await lab.catalogue();
        const { methods, instruments, versions, problems } = catalogue;
        for (const { message } of problems) say(`warning: ${message}`);
        if (name !== undefined) {
          const method = methods.find((each) => each.name === name);
          if (!method)
            throw new InputError(
              `There is no method "${name}". ${suggest(
                name,
                methods.map((each) => each.name),
              )}`,
            );
          return flags.json ? printJson(described(method, catalogue)) : print(await details(method));
        }
        const brief = (items: readonly { name: string; about: string }[]) =>
          items.map((item) => ({ name: item.name, about: item.about }));
        if (flags.json)
          return printJson({ methods: brief(methods), drivers: brief(instruments), versions, warnings: problems });
        const list = (title: string, items: readonly { name: string; about: string }[]) =>
          table([title, ""], brief(items).map(Object.values), 2);
        print(`${await list("Method", methods)}\n\n${await list("Driver", instruments)}`);
      }),
    );
}
