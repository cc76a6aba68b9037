import type { Terminal } from "../contracts/wiring.js";

export function splitTerminal(terminal: Terminal): { part: string; port: number } {
  const dot = terminal.lastIndexOf(".");
  return { part: terminal.slice(0, dot), port: Number(terminal.slice(dot + 1)) };
}
