import type { Instruction, Layout, Loop, Program, Slot } from "./listing.js";
import { isMathFunction } from "./operations.js";

const ENTRY = { point: "p", trial: "t", frequency: "f" };

function element({ block, index }: Slot, blocks: readonly Layout[]): string {
  const { extent, stride } = blocks[block];
  return extent === "number" ? `b${block}` : `b${block}[(${ENTRY[extent]} * ${stride} | 0) + ${index} | 0]`;
}

function statement(each: Instruction, blocks: readonly Layout[]): string {
  const [a, b, c, d] = each.of;
  switch (each.operation) {
    case "load":
      return `const ${each.into} = ${element(each.from, blocks)};`;
    case "store":
      return `${element(each.at, blocks)} = ${a};`;
    case "expect zero": {
      const imaginary = { ...each.at, index: each.at.index + 1 };
      return `if (${element(each.at, blocks)} !== 0 || ${element(imaginary, blocks)} !== 0) return false;`;
    }
    case "root":
      return `const ${each.into} = Math.sqrt(${a});`;
    case "choose":
      return `const ${each.into} = ${a} >= ${b} ? ${c} : ${d};`;
    default:
      return isMathFunction(each.operation)
        ? `const ${each.into} = Math.${each.operation}(${a});`
        : `const ${each.into} = ${a} ${each.operation} ${b};`;
  }
}

/**
 * The program as JavaScript, which keeps a point's values in registers. The text holds only its own names and constants:
 * no data ever becomes code. It throws an `EvalError` where code may not be made from strings.
 */
export function generatedLoop({ blocks, eachTrial, eachPoint }: Program): Loop {
  const lines = [
    ...blocks.map((_, block) => `const b${block} = blocks[${block}];`),
    "for (let t = 0, p = 0; t < trials; t++) {",
    ...eachTrial.map((each) => statement(each, blocks)),
    "for (let f = 0; f < width; f++, p++) {",
    ...eachPoint.map((each) => statement(each, blocks)),
    "}}",
    "return true;",
  ];
  return new Function("trials", "width", "blocks", lines.join("\n")) as Loop;
}
