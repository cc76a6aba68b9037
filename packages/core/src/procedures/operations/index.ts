import type { Operation } from "../../kernel/contracts/operation.js";
import { measureCovariance } from "./covariance.js";
import { noteKitStates } from "./kit-states.js";
import { calibrateVna, measureNetwork, recallVnaCalibration } from "./networks.js";
import { measureColdAndHot, measureNoise, readEnrTable, switchNoiseSource } from "./noise.js";
import { recordDecision } from "./record.js";
import { measureSidebandTones } from "./sidebands.js";
import { describeSwitch, selectSources } from "./switch.js";
import { measureReceiverTone, measureSourcePower, zeroPowerSensor } from "./tones.js";
import { describeTuner, moveTuner } from "./tuner.js";

/** The verbs that core knows. `operations.NAME.request(…)` makes a step's action. */
export const operations = {
  calibrateVna,
  recallVnaCalibration,
  measureNetwork,
  zeroPowerSensor,
  measureSourcePower,
  measureReceiverTone,
  measureSidebandTones,
  measureNoise,
  switchNoiseSource,
  measureColdAndHot,
  readEnrTable,
  measureCovariance,
  describeTuner,
  moveTuner,
  describeSwitch,
  selectSources,
  noteKitStates,
  recordDecision,
};

export const OPERATIONS = Object.values(operations) as Operation[];
