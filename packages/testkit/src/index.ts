export { type DriverSuiteOptions, driverSuite } from "./drivers/driver-suite.js";
export { type FakeScpi, type FakeSettings, fakeScpi } from "./drivers/fake-scpi.js";
export type { Call, Rig, RigStarter } from "./drivers/rig.js";
export { type VirtualInstrumentOptions, virtualInstrument } from "./drivers/virtual-instrument.js";
export type { KnownAnswer } from "./known-answer.js";
export { type MethodCase, methodSuite } from "./methods/method-suite.js";
export { type Recording, replaySuite } from "./replay/replay-suite.js";
export { type StoreSuiteOptions, storeSuite } from "./stores/store-suite.js";
export { type Check, type Failure, register, runSuite, type Suite } from "./suite.js";
