// Chooses states so that the fit's variance is small at every scored frequency: an A-optimal design, by exchange.
import { type Gamma, inverse, range, zeros } from "@noisewave/rf";
import type { Candidate } from "./candidates.js";

/** What is wanted at one frequency. */
export interface Goal {
  /** The states that are there already. */
  given: readonly Gamma[];
  /** The reciprocal of the standard deviation of (F − 1)·(1 − |Γ|²). */
  weight(gamma: Gamma): number;
  /** The gradients, by the fit's four unknowns, of the quantities whose variances are to be summed. */
  interests: readonly (readonly number[])[];
}

/** Before anything is known of the amplifier: all readings scatter alike, and all four unknowns count alike. */
export const EVEN_GOAL: Goal = {
  given: [],
  weight: () => 1,
  interests: range(0, 4).map((i) => range(0, 4).map((j) => (i === j ? 1 : 0))),
};

/** It keeps the normal equations solvable while there are fewer than four states. */
const RIDGE = 1e-7;
/** Two states in one place cost this share more, so that each state can be checked by others. */
const CROWDING = 0.04;
const ROUNDS = 4;

function rowOf(goal: Goal, gamma: Gamma): number[] {
  const weight = goal.weight(gamma);
  return [weight, weight * (gamma[0] ** 2 + gamma[1] ** 2), weight * gamma[0], weight * gamma[1]];
}

const dot = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/** The rows of the covariance of the four unknowns, (AᵀA)⁻¹. */
export function covarianceOf(goal: Goal, states: readonly Gamma[]): number[][] {
  const normal = zeros(1, 4);
  for (let i = 0; i < 4; i++) normal.data[10 * i] = RIDGE;
  for (const gamma of states) {
    const row = rowOf(goal, gamma);
    for (let k = 0; k < 16; k++) normal.data[2 * k] += row[k >> 2] * row[k & 3];
  }
  const { data } = inverse(normal);
  return range(0, 4).map((i) => range(0, 4).map((j) => data[8 * i + 2 * j]));
}

export const varianceOf = (covariance: readonly number[][], gradient: readonly number[]): number =>
  covariance.reduce((sum, row, i) => sum + gradient[i] * dot(row, gradient), 0);

/** The summed variance with one more state, by the Sherman–Morrison formula. */
function costWith(goal: Goal, others: readonly Gamma[], near: number): (gamma: Gamma) => number {
  const covariance = covarianceOf(goal, others);
  const before = goal.interests.reduce((sum, gradient) => sum + varianceOf(covariance, gradient), 0);
  return (gamma) => {
    const row = rowOf(goal, gamma);
    const moved = covariance.map((line) => dot(line, row));
    let [gain, crowding] = [0, 0];
    for (const gradient of goal.interests) gain += dot(gradient, moved) ** 2;
    for (const other of others) {
      const apart = 1 + ((gamma[0] - other[0]) ** 2 + (gamma[1] - other[1]) ** 2) / (near * near);
      crowding += 1 / (apart * apart);
    }
    return (before - gain / (1 + dot(row, moved))) * (1 + CROWDING * crowding);
  };
}

/**
 * One candidate from each of `slots`, with one goal a scored frequency. The costs are squared before they are summed, so
 * that the worst frequencies count most. States within about `near` of each other count as crowded. The variance
 * without the first slot's state counts `withoutFirst` times as well.
 */
export function design(
  slots: readonly (readonly Candidate[])[],
  goals: readonly Goal[],
  near: number,
  withoutFirst = 0,
): Candidate[] {
  const chosen: Candidate[] = [];
  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    changed = false;
    for (const [slot, candidates] of slots.entries()) {
      const others = chosen.filter((_, i) => i !== slot);
      const costs = goals.map((goal, f) => {
        const states = [...others.map(({ gammas }) => gammas[f]), ...goal.given];
        const whole = costWith(goal, states, near);
        if (withoutFirst === 0 || slot === 0) return whole;
        const reduced = costWith(goal, states.slice(1), near);
        return (gamma: Gamma) => whole(gamma) + withoutFirst * reduced(gamma);
      });
      const totals = candidates.map((candidate) =>
        others.includes(candidate)
          ? Number.MAX_VALUE
          : costs.reduce((sum, cost, f) => sum + (cost(candidate.gammas[f]) ** 2 || 0), 0),
      );
      const best = candidates[totals.indexOf(Math.min(...totals))];
      changed ||= best !== chosen[slot];
      chosen[slot] = best;
    }
  }
  return chosen;
}
