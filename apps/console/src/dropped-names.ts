import { existsSync } from "node:fs";
import { join } from "node:path";
import { isCollection, parseDocument, visit } from "yaml";
import type { DroppedFiles } from "./dropped-files.js";
import { DROPPED } from "./protocol.js";

/**
 * The recipe with `.dropped/` before each dropped file that its `data` names plainly, so that the run's record says which
 * file was read. A file of that name beside the recipe goes first.
 */
export function withDroppedNames(text: string, directory: string, dropped: DroppedFiles): string {
  const names = new Set(dropped.list.map(({ name }) => name));
  if (names.size === 0 || directory.endsWith(DROPPED)) return text;
  const document = parseDocument(text);
  const data = document.errors.length === 0 && isCollection(document.contents) && document.get("data");
  if (!isCollection(data)) return text;
  let changed = false;
  visit(data, {
    Scalar(role, node) {
      // A sheet of a workbook is named as in book.xlsx#Sheet 2.
      const file = [node.value, String(node.value).split("#")[0]].find((each) => names.has(each as string));
      if (role === "key" || typeof file !== "string" || existsSync(join(directory, file))) return;
      node.value = `${DROPPED}/${node.value}`;
      changed = true;
    },
  });
  return changed ? document.toString({ lineWidth: 0 }) : text;
}
