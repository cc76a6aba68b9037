import { liveRecipe } from "../../../test/edited-case.support.js";
import { errorsOf } from "../../../test/lab.support.js";

export const PARAMETERS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];

export const pullRecipe = (keys = {}, method = "sourcepull") =>
  liveRecipe(method, { sweep: { start: "2 GHz", stop: "3 GHz", points: 3 }, strategy: "swept", states: 7, ...keys });

/** The numbered columns of a list, as `[state][point]`. */
export const seriesOf = ({ results }, name) =>
  Object.keys(results)
    .filter((key) => new RegExp(`^${name}\\d+$`).test(key))
    .map((key) => results[key]);

/** Each state's reflection at one point. */
export function gammasOf(got, p) {
  const [re, im] = ["stateGammaRe", "stateGammaIm"].map((name) => seriesOf(got, name));
  return re.map((_, i) => [re[i][p], im[i][p]]);
}

export const messagesOf = ({ warnings }, code) =>
  warnings.filter((warning) => warning.code === code).map(({ message }) => message);

/** The largest error of each parameter over its bound, which is under 1 where all hold. */
export const worstShare = (got, amplifier, bounds) =>
  Math.max(
    ...PARAMETERS.flatMap((column, k) =>
      errorsOf(got, amplifier, column).map((error) => Math.abs(error) / (bounds[k] ?? bounds[2])),
    ),
  );
