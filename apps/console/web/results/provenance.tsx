// What a result rests on: instruments, calibration, readings, recipe and versions.
import type { Json } from "@noisewave/core";
import type { ComponentChildren } from "preact";
import type { RunView, SourceView } from "../../src/protocol.js";
import { Prose, Simulated } from "../notice.js";
import { band, duration, keyWords, moment, readingWords, sentence } from "../words.js";
import { Table } from "./table.js";

export const settingText = (value: Json | undefined): string =>
  typeof value === "object" && value !== null
    ? Object.entries(value)
        .map(([key, item]) => `${keyWords(key)}: ${typeof item === "object" && item ? `(${settingText(item)})` : item}`)
        .join(", ")
    : String(value);

export const Facts = ({ facts }: { facts: readonly (readonly [string, ComponentChildren])[] }) => (
  <dl class="facts">
    {facts
      .filter(([, value]) => value)
      .map(([name, value], i) => (
        <div key={i}>
          <dt>{sentence(name)}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

export function RunFacts({ view: { run, surroundings } }: { view: RunView }) {
  // A sweep's conditions are tags too.
  const shown = ["operator", "family", ...surroundings.map(([name]) => name)];
  const { frequencyHz: f } = run;
  const facts: [string, ComponentChildren][] = [
    ["Run", run.id],
    ["Method", run.method],
    ["Started", moment(run.createdAt)],
    ["Sweep", band(f[0], f[f.length - 1], f.length)],
    ["Bench time", run.benchSeconds > 0 && `${duration(run.benchSeconds)}${run.simulated ? ", simulated" : ""}`],
    ["Readings of run", run.parent],
    ...Object.entries(run.tags).filter(([name]) => !shown.includes(name)),
    ...surroundings,
  ];
  return <Facts facts={facts} />;
}

function Sources({ sources, runId }: { sources: SourceView[]; runId: string }) {
  const rows = sources.map(({ reading, count, about, value, source, run, takenAt, simulated, files }) => [
    <>
      {keyWords(reading)}
      {count > 1 && ` (${count})`}
      <small>
        <Prose>{[about, value !== undefined && settingText(value)].filter(Boolean).join(": ")}</Prose>
      </small>
    </>,
    <>
      {{ file: "From files", bench: simulated ? "Simulated bench" : "Measured", derived: "Computed" }[source]}
      {run !== runId && ` in run ${run}`} {simulated && source !== "bench" && <Simulated />}
      {Object.entries(files).map(([path, hash]) => (
        <small key={path}>
          {path}, SHA-256 {hash.slice(0, 12)}…
        </small>
      ))}
    </>,
    moment(takenAt),
  ]);
  return <Table kind="sources" head={["Reading", "Source", "Taken or read"]} rows={rows} />;
}

export function Provenance({ view: { run, sources, replaced } }: { view: RunView }) {
  const instruments = Object.entries(run.instruments).map(([role, { vendor, model, serial, firmware, settings }]) => [
    keyWords(role),
    <>
      {vendor} {model} {run.simulated && <Simulated />}
      <small>{settingText(settings)}</small>
    </>,
    serial,
    firmware,
  ]);
  const [calibration, others] = [true, false].map((is) => sources.filter((each) => Boolean(each.calibration) === is));
  const known = sources.every((each) => each.calibration !== undefined);
  return (
    <>
      <section class="panel">
        <h2>Instruments</h2>
        {instruments.length > 0 ? (
          <Table kind="instruments" head={["Role", "Instrument", "Serial number", "Firmware"]} rows={instruments} />
        ) : (
          <p class="faint">This run used no instrument.</p>
        )}
      </section>
      <section class="panel">
        <h2>Calibration</h2>
        {calibration.length > 0 ? (
          <Sources sources={calibration} runId={run.id} />
        ) : (
          <p class="faint">
            {known
              ? "The run has no calibration readings."
              : "The method is not installed, so its calibration is listed among the other readings."}
          </p>
        )}
      </section>
      {others.length > 0 && (
        <section class="panel">
          <h2>Other readings</h2>
          <Sources sources={others} runId={run.id} />
        </section>
      )}
      {replaced.length > 0 && (
        <section class="panel">
          <h2>Replaced readings</h2>
          <p class="faint">They are kept in the store, and are not in the result.</p>
          <Table
            kind="sources"
            head={["Reading", "Replaced try", "Try that counts"]}
            rows={replaced.map(({ name, replacedAt, takenAt }) => [
              readingWords(name),
              replacedAt.map(moment).join(", "),
              takenAt ? moment(takenAt) : "Not taken yet",
            ])}
          />
        </section>
      )}
      <section class="panel">
        <h2>Recipe</h2>
        <p class="faint">{[run.recipe.name, run.bench?.name].filter(Boolean).join(", on ")}</p>
        <pre>{run.recipe.text}</pre>
      </section>
      <section class="panel">
        <h2>Versions</h2>
        <ul class="versions">
          {Object.entries(run.versions).map(([name, version]) => (
            <li key={name}>
              {name} {version}
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}
