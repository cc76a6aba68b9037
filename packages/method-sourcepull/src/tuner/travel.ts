import type { TunerPosition } from "@noisewave/core";

/** The two motors run at the same time, so a move lasts as long as its longer axis. */
const stepsBetween = (a: TunerPosition, b: TunerPosition): number =>
  Math.max(Math.abs(a.carriage - b.carriage), Math.abs(a.probe - b.probe));

export const travelOf = (from: TunerPosition, route: readonly TunerPosition[]): number =>
  route.reduce((sum, stop, i) => sum + stepsBetween(route[i - 1] ?? from, stop), 0);

/** Nearest stop first, and then any stretch reversed or any stop moved for as long as that shortens the way. */
export function inTravelOrder<Stop extends TunerPosition>(from: TunerPosition, stops: readonly Stop[]): Stop[] {
  let route: Stop[] = [];
  for (const left = [...stops]; left.length > 0; ) {
    const steps = left.map((stop) => stepsBetween(route.at(-1) ?? from, stop));
    route.push(...left.splice(steps.indexOf(Math.min(...steps)), 1));
  }
  for (let shortest = travelOf(from, route), before = Number.POSITIVE_INFINITY; shortest < before; ) {
    before = shortest;
    for (let first = 0; first < route.length; first++) {
      for (let last = first + 1; last < route.length; last++) {
        const [head, stretch, tail] = [route.slice(0, first), route.slice(first, last + 1), route.slice(last + 1)];
        const changes = [
          stretch.toReversed(),
          [...stretch.slice(1), stretch[0]],
          [route[last], ...stretch.slice(0, -1)],
        ];
        for (const changed of changes) {
          const other = head.concat(changed, tail);
          const travel = travelOf(from, other);
          if (travel < shortest) [route, shortest] = [other, travel];
        }
      }
    }
  }
  return route;
}
