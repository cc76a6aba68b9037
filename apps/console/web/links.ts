// The addresses of the page's views.
export const runLink = (id: string) => `#run/${encodeURIComponent(id)}`;
export const familyLink = (id: string) => `#family/${encodeURIComponent(id)}`;
export const lotLink = (name: string) => `#lot/${encodeURIComponent(name)}`;
export const compareLink = (ids: readonly string[]) => `#compare/${ids.map(encodeURIComponent).join("/")}`;
