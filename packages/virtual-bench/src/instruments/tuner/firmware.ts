import { FIRMWARE_MARK } from "../../firmware-mark.js";

/** The two generations of Focus controllers, as the logs of two real CCMT-1808 units show them. */
export const FIRMWARES = {
  rabbit: { verbose: true, micrometres: 25.4, carriage: 7380, probe: 7415, highBandProbe: 7675 },
  stm32: { verbose: false, micrometres: 12.7, carriage: 14_800, probe: 8655, highBandProbe: 8780 },
} as const;

export type Firmware = keyof typeof FIRMWARES;

/** The answer to `CONFIG?`, for axes with these limits. */
export function configuration(firmware: Firmware, serial: string, limits: readonly number[]): string[] {
  const step = `${FIRMWARES[firmware].micrometres.toFixed(2)} um/step`;
  const row = (...cells: (string | number)[]) => cells.join("\t");
  const axes = limits.map((_, index) => index + 1);
  const identity = [
    `Model: ${limits.length > 3 ? "iDMT-1808" : "CCMT-1808"}`,
    `SN#: ${serial}`,
    "IP: 127.0.0.1",
    `Firmware: ${firmware === "rabbit" ? "ProTuner4 2.35" : "STM32F7 1.19"} virtual${FIRMWARE_MARK}`,
    "Fmin:800MHz,Fmax:18000MHz,CrossOver:3800MHz,CrossOverHigh:18000MHz",
  ];
  if (firmware === "stm32") {
    const rows = axes.map((axis) => row(`#${axis}`, axis, limits[axis - 1]));
    return [...identity, `Step Size: ${step}`, row("Axis#", "Motor#", "Limit"), ...rows];
  }
  const order = [1, 3, 2, ...axes.slice(3)];
  return [
    ...identity,
    `Step Size = ${step}`,
    row("Axis#", "Motor#", "Init", "Top", "Steps", "BLash", "Ctrl", "Limit", "Current", "Direc"),
    ...order.map((axis, motor) => row(`#${axis}`, motor + 1, 400, 1500, 100, 20, 0, limits[axis - 1], 60, 1)),
    row("Axis#", "Motor#", "Init", "Top", "Steps"),
    ...order.map((axis, motor) => row(`#${axis}`, motor + 1, 200, 800, 50)),
  ];
}
