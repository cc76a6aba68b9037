export { renderReport } from "./report.js";
export { type ConsoleOptions, type ServedConsole, serveConsole } from "./server.js";
