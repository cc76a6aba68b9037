import type { ToneMeter } from "@noisewave/core";
import { formatHz, magnitudeSquared, toDb, toDbm } from "@noisewave/rf";
import { refusal } from "../refusal.js";
import { type Analyzer, checkDemand, checkFrequencies, checkPorts } from "./analyzer.js";
import { leaveSourcesOn, useFormat } from "./sweep.js";
import { incoming, sweepWaves, type Wave, type WaveChannel } from "./waves.js";

/** An uncalibrated reference receiver reads within a few decibels. A wrong attenuator or wave unit is 10 dB or more. */
const LEVEL_TOLERANCE_DB = 6;

const reference = (port: number): Wave => ({ receiver: "a", port, driving: port });

/** A level reads back as it was written, also one that the source cannot make. */
function checkLevel(referenceW: number, powerW: number, frequencyHz: number): void {
  if (Math.abs(toDb(referenceW / powerW)) <= LEVEL_TOLERANCE_DB) return;
  const dbm = (watts: number) => `${toDbm(watts).toFixed(1)} dBm`;
  throw refusal(
    `the source was set to ${dbm(powerW)}, but its reference receiver reads ${dbm(referenceW)} at ${formatHz(frequencyHz)}: ` +
      "ask for a level that the source can make, check the front panel's jumpers, and run `noisewave doctor`",
  );
}

export const toneMeter = (vna: Analyzer, channel: WaveChannel): ToneMeter => ({
  check: (demand) => checkDemand(vna, demand, channel.prepare),

  async measure(request) {
    const { frequencyHz, sourcePort, receivers, powerW } = request;
    checkFrequencies(vna, frequencyHz);
    checkPorts(vna, [sourcePort]);
    checkPorts(vna, receivers);
    await channel.prepare(request);
    const waves = [reference(sourcePort), ...incoming(receivers, sourcePort)];
    const measured = await sweepWaves(vna, channel, waves, frequencyHz, request);
    for (const [point, watts] of magnitudeSquared(measured, 0).entries()) checkLevel(watts, powerW, frequencyHz[point]);
    return measured;
  },

  async emit(request) {
    const { frequencyHz, sourcePort, powerW } = request;
    checkFrequencies(vna, [frequencyHz]);
    checkPorts(vna, [sourcePort]);
    await channel.prepare(request);
    await channel.define([reference(sourcePort)]);
    const seconds = await channel.hold(frequencyHz, 1);
    await channel.keepDriving(sourcePort);
    return leaveSourcesOn(vna, async () => {
      await channel.sweep(seconds);
      await useFormat(vna, 64);
      const [re, im] = await channel.read(reference(sourcePort), new Float64Array(2), 64);
      const watts = re * re + im * im;
      checkLevel(watts, powerW, frequencyHz);
      return watts;
    });
  },
});
