import { useEffect, useRef, useState } from "preact/hooks";
import { isActive, type LiveState } from "../src/protocol.js";
import { get } from "./api.js";

const POLL_MS = { active: 200, idle: 1000 };

export interface Live {
  state?: LiveState;
  /** Why `state` may be out of date. */
  lost?: string;
  refresh(): Promise<void>;
}

/** It polls: a browser allows six connections to a server, so with a stream a tab, the sixth tab would block Stop. */
export function useLive(): Live {
  const [seen, setSeen] = useState<Omit<Live, "refresh">>({});
  const poll = useRef({ timer: 0, turn: 0 }).current;
  async function refresh() {
    clearTimeout(poll.timer);
    const turn = ++poll.turn;
    const got: typeof seen = await get<LiveState>("live").then(
      (state) => ({ state }),
      (error) => ({ lost: error.message }),
    );
    if (turn !== poll.turn) return;
    setSeen((last) => {
      const next = { state: got.state ?? last.state, lost: got.lost };
      return JSON.stringify(next) === JSON.stringify(last) ? last : next;
    });
    poll.timer = window.setTimeout(refresh, got.state && isActive(got.state.phase) ? POLL_MS.active : POLL_MS.idle);
  }
  useEffect(() => void refresh(), []);
  return { ...seen, refresh };
}
