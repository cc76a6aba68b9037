import { useLayoutEffect } from "preact/hooks";
import type { ProjectView } from "../../src/protocol.js";
import { post, request } from "../api.js";
import { Steps } from "../bench/steps.js";
import { Notice } from "../notice.js";
import { useRemembered } from "../remembered.js";
import { CheckNotice, isToDo, orderOf, useCheck } from "./check.js";
import { type Draft, newDraft, valuesOf } from "./draft.js";
import { DropZone } from "./drop-zone.js";
import { openRecipe, recipeAmong, upload, withFiles } from "./dropping.js";
import { LotFields, NO_LOT } from "./lot-fields.js";
import { RecipeForm } from "./recipe-form.js";

const FOLLOW_MS = 1500;

interface Props {
  project: ProjectView;
  /** Does the work, shows its error if it has one, and reads the project again. */
  attempt(work: () => Promise<unknown>): void;
  /** Left out while a run is in progress. */
  start?(order: unknown): void;
}

/** A recipe with no edits here follows its file, so that a change made in another editor is the one that runs. */
function useFollowFile(draft: Draft, setDraft: (draft: Draft) => void): void {
  useLayoutEffect(() => {
    if (!draft.onDisk || draft.text !== draft.was) return;
    let wanted = true;
    async function look() {
      const present = await openRecipe(draft.path, draft.bench).catch(() => draft);
      if (wanted && present.text !== draft.text) setDraft(present);
    }
    look();
    const timer = setInterval(look, FOLLOW_MS);
    return () => {
      wanted = false;
      clearInterval(timer);
    };
  }, [draft]);
}

export function RecipePage({ project, attempt, start }: Props) {
  const { methods, recipes, benches } = project;
  const usualBench = project.bench ?? (benches.includes("virtual") ? "virtual" : "");
  const usualMethod = (methods.find(({ name }) => name === "coupler") ?? methods[0])?.name ?? "";
  const [draft, setDraft] = useRemembered<Draft>(`draft ${project.folder} ${usualBench}`, () =>
    newDraft(usualMethod, usualBench),
  );
  useFollowFile(draft, setDraft);
  const [lot, setLot] = useRemembered(`lot ${project.folder}`, () => NO_LOT);
  const check = useCheck(draft, lot, project);
  const { plan } = check;
  const unsaved = draft.text !== draft.was;
  const mayLeave = () => !unsaved || confirm(`Discard the changes to ${draft.path}?`);

  function open(path: string) {
    if (!mayLeave()) return;
    const bench = draft.bench || usualBench;
    if (!path) return setDraft(newDraft(usualMethod, bench));
    attempt(async () => {
      const opened = await openRecipe(path, bench);
      const values = valuesOf(opened.text);
      setDraft(values?.data && !values.sweep ? { ...opened, bench: "" } : opened);
    });
  }
  const save = () =>
    attempt(async () => {
      await post("recipe", { ...orderOf(draft), was: draft.was });
      setDraft({ ...draft, was: draft.text, onDisk: true });
    });
  const take = (files: File[]) =>
    attempt(async () => {
      await upload(files, project);
      const recipe = await recipeAmong(files);
      if (!recipe) setDraft(withFiles(draft, files, project));
      else if (mayLeave()) setDraft(recipe);
    });
  const ready = check.current && plan !== undefined && (plan.steps === 0 || draft.bench !== "");
  const listed = draft.onDisk && recipes.includes(draft.path);

  return (
    <div class="recipe">
      <section class="panel editor" aria-label="Recipe">
        <header>
          <h1>Recipe</h1>
          <select
            aria-label="Open a recipe"
            value={listed ? draft.path : ""}
            onChange={({ currentTarget: select }) => {
              const path = select.value;
              select.value = listed ? draft.path : "";
              open(path);
            }}
          >
            <option value="" disabled>
              {recipes.length > 0 ? "Open a recipe…" : "The project has no recipes yet"}
            </option>
            {recipes.map((path) => (
              <option key={path}>{path}</option>
            ))}
          </select>
          <button type="button" onClick={() => open("")}>
            New
          </button>
        </header>
        <DropZone dropped={project.dropped} take={take} clear={() => attempt(() => request("DELETE", "dropped"))} />

        {project.problems.map((text) => (
          <Notice key={text} kind="warning">
            {text}
          </Notice>
        ))}
        <RecipeForm
          {...{ draft, project }}
          problem={check.problem && !isToDo(check.problem) ? check.problem : undefined}
          onChange={(text) => setDraft({ ...draft, text })}
        />
      </section>
      <div class="stack side">
        <section class="panel launch" aria-label="Start">
          <div class="field">
            <label for="bench">Bench</label>
            <div class="entry">
              <select
                id="bench"
                value={draft.bench}
                onChange={(event) => setDraft({ ...draft, bench: event.currentTarget.value })}
              >
                <option value="">None: analyse files</option>
                {[...new Set([...benches, draft.bench])].filter(Boolean).map((name) => (
                  <option key={name} value={name}>
                    {name === "virtual" ? "Virtual bench (simulated)" : name}
                  </option>
                ))}
              </select>
              <button
                type="button"
                class="primary"
                disabled={!ready || !start}
                onClick={() => start?.(orderOf(draft, lot))}
              >
                {!draft.bench || plan?.steps === 0 ? "Analyse" : lot.name.trim() ? "Start the lot" : "Start"}
              </button>
            </div>
            {!start && <small>A run is in progress.</small>}
          </div>
          {draft.bench && <LotFields {...{ lot, setLot }} />}
          <div class="check" aria-live="polite" aria-busy={!check.current}>
            <CheckNotice {...{ check, draft, project }} />
          </div>
        </section>
        {plan && plan.steps > 0 && draft.bench && (
          <section class="panel">
            <h2>Steps</h2>
            <Steps plan={plan} />
          </section>
        )}
        <section class="panel" aria-label="Text">
          <header>
            <input
              aria-label="File name"
              class="path"
              value={draft.path}
              onInput={(event) => setDraft({ ...draft, path: event.currentTarget.value, onDisk: false })}
            />
            <button type="button" disabled={draft.onDisk && !unsaved} onClick={save}>
              {draft.onDisk && !unsaved ? "Saved" : "Save"}
            </button>
          </header>
          <textarea
            aria-label="Recipe text"
            rows={Math.min(24, Math.max(6, draft.text.split("\n").length + 1))}
            wrap="off"
            autocapitalize="off"
            spellcheck={false}
            value={draft.text}
            onInput={(event) => setDraft({ ...draft, text: event.currentTarget.value })}
          />
        </section>
      </div>
    </div>
  );
}
