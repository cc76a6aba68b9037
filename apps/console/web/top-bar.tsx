import { useLayoutEffect } from "preact/hooks";
import { isActive, type LiveState } from "../src/protocol.js";
import { PHASES } from "./bench/transport.js";
import { Simulated } from "./notice.js";
import { useRemembered } from "./remembered.js";

const TABS = { recipe: "Recipe", bench: "Bench", history: "History" };
const THEMES = ["auto", "light", "dark"];

interface Props {
  tab: string;
  state?: LiveState;
  lost: boolean;
  act(path: string): void;
}

/** The lamp and Stop are in reach from every view. */
export function TopBar({ tab, state, lost, act }: Props) {
  const [theme, setTheme] = useRemembered("theme", () => "auto");
  const phase = state?.phase ?? "idle";
  const status = lost ? "Not connected" : PHASES[phase];
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.title = `${status} · noisewave`;
  }, [theme, status]);
  return (
    <header class="bar">
      <span class="logo">
        <svg viewBox="0 0 32 24" width="32" height="24" aria-hidden="true">
          <path d="M1 13h5l3-9 4 17 4-14 3 9 2-3h9" />
        </svg>
        noisewave
      </span>
      <nav>
        {Object.entries(TABS).map(([name, label]) => (
          <a key={name} class="tab" href={`#${name}`} aria-current={name === tab ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <span class={`lamp ${lost ? "failed" : phase}`} role="status">
        {status} {isActive(phase) && state?.run?.simulated && tab !== "bench" && <Simulated />}
      </span>
      {isActive(phase) && tab !== "bench" && (
        <button type="button" class="danger" onClick={() => act("live/stop")}>
          ■ Stop
        </button>
      )}
      <button type="button" onClick={() => setTheme(THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length])}>
        Theme: {theme}
      </button>
      {!isActive(phase) && !lost && (
        <button
          type="button"
          onClick={() => confirm("End the console's command? The runs stay in the store.") && act("quit")}
        >
          Quit
        </button>
      )}
    </header>
  );
}
