import { hertz } from "../words.js";

interface Props {
  label: string;
  frequencyHz: Float64Array;
  point: number;
  choose(point: number): void;
}

export const FrequencySlider = ({ label, frequencyHz, point, choose }: Props) => (
  <label class="marker">
    <span>{label}</span>
    <output>{hertz(frequencyHz[point])}</output>
    <input
      type="range"
      max={frequencyHz.length - 1}
      value={point}
      aria-label={label}
      aria-valuetext={hertz(frequencyHz[point])}
      onInput={(event) => choose(event.currentTarget.valueAsNumber)}
    />
  </label>
);
