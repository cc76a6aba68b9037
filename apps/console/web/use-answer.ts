import { useEffect, useRef, useState } from "preact/hooks";
import { get } from "./api.js";

export interface Answer<T> {
  value?: T;
  error?: string;
}

/**
 * What the server has at `path`, fetched again when `version` changes. One request runs at a time, so that a quick
 * bench cannot starve a slow link. The last value stays meanwhile, but never that of another path.
 */
export function useAnswer<T>(path: string | undefined, version: unknown = 0): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T> & { path?: string; version?: unknown }>({});
  const asking = useRef<string>();
  useEffect(() => {
    if (path === undefined || asking.current === path || (answer.path === path && answer.version === version)) return;
    asking.current = path;
    get<T>(path)
      .then(
        (value) => ({ value: value ?? undefined }),
        (error) => ({ error: error.message, value: answer.path === path ? answer.value : undefined }),
      )
      .then((got) => {
        if (asking.current !== path) return;
        asking.current = undefined;
        setAnswer({ ...got, path, version });
      });
  }, [path, version, answer]);
  return answer.path === path ? answer : {};
}
