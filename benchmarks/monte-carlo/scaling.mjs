// noisewave beside itself: with more threads, with more points, and as it was released.
import { fromFiles, measured } from "./jobs.mjs";
import { against, here, inTurns, medianOf, noisewave, ratio, seconds } from "./timing.mjs";

const LONG = { least: 1.6 };
/** Rounds of the same job differ by about a tenth. */
const NO_SLOWER = { least: 0.9 };

export function onTwoThreads({ cwd, rounds }) {
  const files = fromFiles(cwd, 40_001);
  const runs = [
    ["sourcepull, 4001 points", measured(cwd, "sourcepull", 4001), LONG],
    [
      "coupler-free, 40001 points, in batches for a plugin's own loop",
      { ...files, plugins: [here("own-loop.mjs")] },
      LONG,
    ],
    ...[1001, 201, 21].map((points) => [
      `sourcepull, ${points} points`,
      measured(cwd, "sourcepull", points),
      NO_SLOWER,
    ]),
  ];
  for (const [title, job, target] of runs) {
    const [one, two] = inTurns(
      rounds,
      [1, 2].map((threads) => () => noisewave({ ...job, threads, columns: ["nfDb"] })),
    );
    if (JSON.stringify(one[0].u95) !== JSON.stringify(two[0].u95))
      throw new Error("The intervals depend on the threads");
    console.log(
      `${title}: ${seconds(one)} on one thread, ${seconds(two)} on two; one over two ${against(ratio(one, two), target)}`,
    );
    const pauses = [one, two].map((side) => Math.round(1000 * medianOf(side, "longestPause"))).join(" and ");
    console.log(
      `  values after ${seconds(one, "valuesWall")}; from then on ${ratio(one, two, "intervalsWall").text}, with no answer for at most ${pauses} ms`,
    );
  }
}

/** The memory is the whole process's, reading the files included. */
export function forTenTimesThePoints({ cwd, rounds }) {
  const pairs = [
    ["coupler-free from files", [4001, 40_001], (points) => fromFiles(cwd, points)],
    ["sourcepull", [401, 4001], (points) => measured(cwd, "sourcepull", points)],
  ];
  for (const [title, counts, jobOf] of pairs) {
    const [few, many] = inTurns(
      rounds,
      counts.map(jobOf).map((job) => () => noisewave(job)),
    );
    const longer = against(ratio(many, few), { most: 11 });
    console.log(
      `${title}, one thread: ${counts[0]} points ${seconds(few)}, ${counts[1]} points ${seconds(many)}; ratio ${longer}`,
    );
    const value = Math.max(...many.map(({ megabytes }) => megabytes));
    const memory = { value, text: `${value} MB` };
    console.log(`  ${counts[1]} points take ${counts[1] > 40_000 ? against(memory, { most: 400 }) : memory.text}`);
  }
}

export function besideRelease({ cwd, rounds }, release) {
  for (const method of ["sourcepull", "coupler-free"]) {
    const jobs = [undefined, release].map((root) => measured(cwd, method, 1001, root));
    const [ours, theirs] = inTurns(
      rounds,
      jobs.map((job) => () => noisewave({ ...job, alone: true })),
    );
    console.log(`${method}, 1001 points, one thread: ${seconds(ours)}`);
    console.log(
      `  the release, with its fewer influences: ${seconds(theirs)}; its time over ours ${ratio(theirs, ours).text}`,
    );
  }
}
