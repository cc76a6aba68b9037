import type { Column } from "./columns.js";
import { settingFor } from "./settings.js";
import type { Sheet } from "./sheet.js";

/**
 * Warns where the header shows that a trace is not mean power. The envelope of Gaussian noise is Rayleigh, so the mean
 * of its logarithm reads 2.51 dB low, and the mean of its voltage 1.05 dB. A peak's excess grows with the dwell time.
 */
export function warnOfDetector(sheet: Sheet, { settings, trace }: Column): void {
  const [detector, mode, average] = [settings.detector, settings.traceMode, settings.averageType].map(
    (values) =>
      settingFor(values, trace)
        ?.replace(/[^\w ()/+-]/g, "")
        .slice(0, 30) ?? "",
  );
  const remedy = "Measure with the RMS detector and power averaging.";
  if (/peak|^(auto|norm|pos|neg|max|min|qp|pk|ape)/i.test(detector)) {
    sheet.warn("peak-detector", `the detector was ${detector}, which misreads noise by several dB. ${remedy}`);
  }
  if (/(max|min).?h/i.test(mode)) {
    sheet.warn("peak-detector", `the trace mode was ${mode}, which misreads noise by several dB. ${remedy}`);
  }
  const averaged = /av(er|g)/i.test(mode);
  if (/rms/i.test(detector) && mode !== "" && !averaged) return;
  if (/log|video/i.test(average)) {
    sheet.warn("log-averaging", `the averaging was ${average}, which reads noise up to 2.51 dB low. ${remedy}`);
  } else if (/volt|^lin/i.test(average) || (average === "" && /^av(?!.*rms)/i.test(detector))) {
    sheet.warn("voltage-averaging", `voltage was averaged, which reads noise up to 1.05 dB low. ${remedy}`);
  } else if (average === "" && (averaged || /^samp/i.test(detector)) && !/rms/i.test(detector)) {
    const setting = averaged ? `trace mode was ${mode}` : `detector was ${detector}`;
    sheet.warn("log-averaging", `the ${setting}. If it averaged decibels, noise reads up to 2.51 dB low. ${remedy}`);
  }
}
