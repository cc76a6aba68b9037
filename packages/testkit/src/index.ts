export { type StoreSuiteOptions, storeSuite } from "./stores/store-suite.js";
export { type Check, type Failure, register, runSuite, type Suite } from "./suite.js";
