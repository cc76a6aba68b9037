import type { Result } from "../contracts/result.js";

export const uncertainColumns = ({ columns }: Result): string[] =>
  Object.keys(columns).filter((name) => !columns[name].diagnostic);

/** The column that is plotted and budgeted. */
export function chiefColumn(result: Result): string | undefined {
  const names = uncertainColumns(result);
  return names.find((name) => result.columns[name].headline) ?? names[0];
}
