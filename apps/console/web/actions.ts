import { lotPath, runPath } from "./api.js";

/** Posts to the server, and shows its refusal if it gives one. */
export type Act = (path: string, body?: unknown) => Promise<unknown>;

/** What puts the bench to work. A view has none of it while a run is in progress. */
export const actionsOf = (begin: Act) => ({
  start: (order: unknown) => begin("start", order),
  resume: (run: string) => begin(`${runPath(run)}/resume`),
  redo: (run: string, reading: string) => begin(`${runPath(run)}/redo`, { readings: [reading] }),
  /** Without `serials`, the lot asks for each. */
  measure: (lot: string, serials?: string[]) => begin(`${lotPath(lot)}/measure`, { serials }),
});

export type Actions = ReturnType<typeof actionsOf>;
