import type { LiveState } from "../../src/protocol.js";
import { Prose } from "../notice.js";
import { WiringDiagram } from "../wiring/diagram.js";
import { GoButton } from "./go-button.js";

/** One operator step. Give it the prompt's ID as its key. */
export const Prompt = ({
  prompt,
  confirm,
}: {
  prompt: NonNullable<LiveState["prompt"]>;
  confirm(): Promise<unknown>;
}) => (
  <section class="panel prompt" aria-label="Operator step" data-prompt={prompt.id}>
    <h1 aria-live="assertive">{prompt.title}</h1>
    <WiringDiagram wiring={prompt} />
    <div class="todo">
      <ol>
        {prompt.instructions.map((text, i) => (
          <li key={i}>
            <Prose>{text}</Prose>
          </li>
        ))}
      </ol>
      <GoButton press={confirm}>Wired, measure</GoButton>
    </div>
  </section>
);
