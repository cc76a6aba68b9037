import { InputError } from "@noisewave/rf";
import { isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import type { z } from "zod";
import type { Document } from "../contracts/store.js";
import { messageOf } from "../errors.js";
import { chiefProblem, type Path, phrase } from "./issues.js";

export const DOCUMENT_LIMITS = { characters: 4_000_000, aliases: 1000 };

const HINTS: Record<string, string> = {
  BAD_DQ_ESCAPE: "Put a Windows path in 'single quotes', or use /.",
  TAB_AS_INDENT: "Indent with spaces.",
  DUPLICATE_KEY: "Keep one of the two.",
};

/** A recipe or a bench file, parsed, which can say on which line a key stands. JSON is YAML too. */
export class YamlFile {
  readonly value: Record<string, unknown>;
  readonly #lines = new LineCounter();
  readonly #root: unknown;

  constructor(readonly document: Document) {
    const { name, text } = document;
    if (text.length > DOCUMENT_LIMITS.characters) {
      throw new InputError(
        `${name} is longer than the limit of ${DOCUMENT_LIMITS.characters} characters. Is it the right file?`,
      );
    }
    // Word processors and web pages put in no-break spaces, which YAML takes for letters.
    const plain = text
      .replace(/^\uFEFF/, "")
      .replace(/[\u00A0\u202F]/g, " ")
      .replace(/\r\n?/g, "\n");
    const parsed = parseDocument(plain, { lineCounter: this.#lines, prettyErrors: false, merge: true });
    const [error] = parsed.errors;
    if (error) {
      const { line } = this.#lines.linePos(error.pos[0]);
      throw new InputError(`${name}, line ${line}: ${error.message}. ${HINTS[error.code] ?? "Check the YAML there."}`);
    }
    if (!isMap(parsed.contents)) throw new InputError(`${name} must hold lines of the form \`key: value\`.`);
    this.#root = parsed.contents;
    try {
      this.value = parsed.toJS({ maxAliasCount: DOCUMENT_LIMITS.aliases });
    } catch (cause) {
      throw new InputError(`${name}: ${messageOf(cause)}. Write the values out in place of the aliases.`);
    }
  }

  /** A scalar as it was typed, so that a serial number such as 0012 keeps its zeros. */
  typed(path: Path): string | undefined {
    const { node, found } = this.#find(path);
    return found && isScalar(node) ? node.source : undefined;
  }

  /** Names the file, the line and the key. */
  error(path: Path, message: string): InputError {
    const { offset } = this.#find(path);
    const line = offset === undefined ? "" : `, line ${this.#lines.linePos(offset).line}`;
    const key = path
      .map((part, i) => (typeof part === "number" ? `[${part}]` : `${i ? "." : ""}${String(part)}`))
      .join("");
    const joint = /^(is|must|holds|has|needs|cannot) /.test(message) ? " " : ": ";
    return new InputError(
      `${this.document.name}${line}: ${key}${key && joint}${message}${/[.?]$/.test(message) ? "" : "."}`,
    );
  }

  /** Checks `value`, which stands at `path` in this file. */
  parse<T>(schema: z.ZodType<T>, value: unknown, path: Path = []): T {
    const parsed = schema.safeParse(value, { error: phrase });
    if (parsed.success) return parsed.data;
    const problem = chiefProblem(parsed.error.issues, path);
    throw this.error(problem.path, problem.message);
  }

  #find(path: Path): { node: unknown; offset?: number; found: boolean } {
    let node = this.#root;
    let offset: number | undefined;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined;
      const next = isSeq(node) && typeof key === "number" ? node.items[key] : pair?.key;
      if (!next) return { node, offset, found: false };
      offset = (next as Node).range?.[0];
      node = pair ? pair.value : next;
    }
    return { node, offset, found: true };
  }
}
