const token = new URLSearchParams(location.search).get("token") ?? "";

/** Undoes core's `encodeStored`, with what a browser has. */
function revive(_: string, item: unknown): unknown {
  if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
  const entries = Object.entries(item);
  if (!entries.some(([key]) => key[0] === "$")) return item;
  const [[key, text]] = entries;
  if (key === "$number") return Number(text);
  if (key !== "$f64") return Object.fromEntries(entries.map(([name, value]) => [name.replace(/^\$/, ""), value]));
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

/** Rejects with the server's own message. */
export async function request<T>(method: string, path: string, body?: BodyInit): Promise<T> {
  const response = await fetch(`/api/${path}`, { method, body, headers: { Authorization: `Bearer ${token}` } }).catch(
    () => Promise.reject(new Error("The console does not answer. Check that its command is still running.")),
  );
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return JSON.parse(text, revive);
}

export const get = <T>(path: string) => request<T>("GET", path);
export const post = <T>(path: string, body: unknown = {}) => request<T>("POST", path, JSON.stringify(body));

export const runPath = (id: string) => `runs/${encodeURIComponent(id)}`;
export const lotPath = (name: string) => `lots/${encodeURIComponent(name)}`;
export const linkTo = (path: string) => `/api/${path}?token=${token}`;
