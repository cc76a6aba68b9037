/** The ends of a chart's vertical axis. One that is left out fits the traces. */
export interface Range {
  low?: number;
  high?: number;
}

interface Props {
  range: Range;
  setRange(range: Range): void;
  fitted: readonly number[];
  unit: string;
}

export function RangeFields({ range, setRange, fitted, unit }: Props) {
  const crossed = range.low !== undefined && range.high !== undefined && range.low >= range.high;
  const field = (end: keyof Range, label: string, usual: number) => (
    <label class="tick">
      {label}
      <input
        type="number"
        step="any"
        placeholder={String(Number(usual.toPrecision(3)))}
        aria-invalid={crossed}
        onInput={({ currentTarget: { valueAsNumber } }) =>
          setRange({ ...range, [end]: Number.isFinite(valueAsNumber) ? valueAsNumber : undefined })
        }
      />
      {unit}
    </label>
  );
  return (
    <div class="under range">
      {field("low", "Bottom", fitted[0])}
      {field("high", "Top", fitted[1])}
    </div>
  );
}
