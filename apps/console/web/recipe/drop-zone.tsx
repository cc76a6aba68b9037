import { useEffect, useState } from "preact/hooks";
import type { ProjectView } from "../../src/protocol.js";

interface Props {
  dropped: ProjectView["dropped"];
  take(files: File[]): void;
  clear(): void;
}

/** Files may be dropped anywhere on the page, or chosen, as on a tablet. */
export function DropZone({ dropped, take, clear }: Props) {
  const [over, setOver] = useState(false);
  useEffect(() => {
    function onDrag(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") take([...event.dataTransfer.files]);
    }
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => {
      for (const type of types) removeEventListener(type, onDrag);
    };
  }, [take]);
  return (
    <section class={`drop ${over ? "over" : ""}`} aria-label="Dropped files">
      <p>
        <b>Drop Touchstone and CSV files</b> to analyse them with no bench.
      </p>

      <div class="actions">
        <label class="button">
          Choose files
          <input
            type="file"
            multiple
            onChange={({ currentTarget: input }) => {
              take([...(input.files ?? [])]);
              input.value = "";
            }}
          />
        </label>
        {dropped.length > 0 && (
          <button type="button" onClick={clear}>
            Remove all
          </button>
        )}
      </div>
      {dropped.length > 0 && (
        <ul>
          {dropped.map(({ name }) => (
            <li key={name}>{name}</li>
          ))}
        </ul>
      )}
    </section>
  );
}
