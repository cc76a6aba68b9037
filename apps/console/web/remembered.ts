import { useState } from "preact/hooks";

/** State that outlives the tab. Where the browser refuses to store it, it lasts as long as the tab. */
export function useRemembered<T>(key: string, initial: () => T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => {
    try {
      return JSON.parse(localStorage.getItem(key) ?? "null") ?? initial();
    } catch {
      return initial();
    }
  });
  function remember(next: T) {
    setValue(next);
    try {
      localStorage.setItem(key, JSON.stringify(next));
    } catch {}
  }
  return [value, remember];
}
