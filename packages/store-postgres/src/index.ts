import { definePlugin, type StoreProvider } from "@noisewave/core";

/** Opens the schema `noisewave` of the database that a `postgres://` or `postgresql://` URL names. */
export const postgresStore: StoreProvider = {
  name: "postgres",
  open: async (location) => (await import("./postgres-store.js")).openStore(location),
};

export default definePlugin({
  name: "@noisewave/store-postgres",
  stores: [postgresStore, { ...postgresStore, name: "postgresql" }],
});
