import type { Instruction, Loop, Slot } from "./listing.js";
import { range } from "./matrix.js";

const element = ({ block, stride, index }: Slot): string => `b${block}[at${stride} + ${index} | 0]`;

function statement(instruction: Instruction): string {
  if (instruction.operation === "store") return `${element(instruction.into)} = ${instruction.from};`;
  if (instruction.operation === "load") return `const ${instruction.into} = ${element(instruction.from)};`;
  return `const ${instruction.into} = ${instruction.left} ${instruction.operation} ${instruction.right};`;
}

/**
 * The listing as JavaScript, which keeps a point's values in registers. The text holds only its own names and constants:
 * no data ever becomes code. It throws an `EvalError` where code may not be made from strings.
 */
export function generatedLoop(instructions: readonly Instruction[], blocks: number): Loop {
  const slots = instructions.flatMap((each) =>
    each.operation === "load" ? each.from : each.operation === "store" ? each.into : [],
  );
  const starts = [...new Set(slots.map(({ stride }) => `const at${stride} = p * ${stride} | 0;`))];
  const body = [...starts, ...instructions.map(statement)].join("\n");
  const names = range(0, blocks).map((block) => `b${block}`);
  return new Function("points", ...names, `for (let p = 0; p < points; p++) {\n${body}\n}`) as Loop;
}
