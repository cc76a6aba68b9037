import { definePlugin, type StoreProvider } from "@noisewave/core";

/** Opens a store in one SQLite file, given as a path or a `file:` URL. */
export const sqliteStore: StoreProvider = {
  name: "file",
  open: async (location) => (await import("./sqlite-store.js")).openStore(location),
};

export default definePlugin({ name: "@noisewave/store-sqlite", stores: [sqliteStore] });
