import type { ComponentChildren } from "preact";

interface Props {
  head: readonly string[];
  rows: readonly (readonly ComponentChildren[])[];
  /** `numbers` sets every column but the first flush right. */
  kind?: string;
}

export const Table = ({ head, rows, kind }: Props) => (
  <div class="scroll">
    <table class={kind}>
      <thead>
        <tr>
          {head.map((text, i) => (
            <th key={i} scope="col">
              {text}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, i) => (
          <tr key={i}>
            {cells.map((cell, j) => (
              <td key={j}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  </div>
);
