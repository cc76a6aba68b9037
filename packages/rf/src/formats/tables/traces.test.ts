import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, expectClose, refusal } from "../formats.support.js";
import { readTraces, type TraceOptions } from "./traces.js";

type Options = Partial<TraceOptions>;
const read = (text: string, options?: Options) => readTraces(bytesOf(text), { name: "a.csv", ...options });
const picowatts = (text: string, options?: Options) =>
  read(text, options).traces.flatMap(({ watts }) => [...watts].map((value) => value * 1e12));
const codes = (text: string, options?: Options) => read(text, options).warnings.map(({ code }) => code);

const rows = "9e8,-90,-70\n1.5e9,-80,-60\n";
const heading = "Frequency (Hz),b3 (dBm),b4 (dBm)\n";
const dat = (trace: number, detector: string, data: string) =>
  `Trace ${trace};;\nTrace Mode;CLR/WRITE;\nDetector;${detector};\nValues; 2;\n${data}`;
const datHead =
  "Type;FSW-26;\nDate;01.Oct 2024;\nCenter Freq;1200000000;Hz\nx-Unit;Hz;\ny-Unit;dBm;\nWindow;1;Frequency Sweep\n";
const xSeries = (settings: string) =>
  `AllTrace\nSwept SA\nA.25.08,N9020A\n526 P26 ,01\nSegment,0\nNumber of Points,2\nStart Frequency,900000000\n${settings}\n` +
  "Trace Math Offset,0,0,0\nTrace Name,Trace1,Trace2,Trace3\nX Axis Units,Hz\nY Axis Units,dBm\nDATA\n9e8,-90,-70,-1000\n1.5e9,-80,-60,-1000\n";

// Each holds 1 and 10 pW, then 100 and 1000 pW, at 900 MHz and 1.5 GHz.
test.each<[string, string, Options?]>([
  [
    "R&S VNA",
    "# Version 1.00\n#\nfreq[Hz];Trc1_b3(P1)[dBm];Trc2_b4(P1)[dBm];\n9.0E+008;-9.0E+001;-70;\n1.5E+009;-80;-60;\n",
  ],
  [
    "R&S dB and phase",
    "freq[Hz];db:Trc1_b3;ang:Trc1_b3;db:Trc2_b4;ang:Trc2_b4;\n9e8;-90;12;-70;5;\n1.5e9;-80;13;-60;6;\n",
    { unit: "dBm" },
  ],
  [
    "R&S real and imaginary",
    "% freq[Hz] re:b3 im:b3 re:b4 im:b4\n9e8 5 -5 50 50\n1.5e9 10 20 -200 100\n",
    { unit: "uV" },
  ],
  [
    "PNA",
    '!CSV A.01.01\n\nBEGIN CH1_DATA\nFreq(Hz),"C,1(DBM)","C,1(DEG)","D,1(DBM)"\n9e8,-90,3,-70\n1.5e9,-80,4,-60\nEND\n',
  ],
  [
    "PNA channels",
    "BEGIN CH1_DATA\nFreq(Hz),C(DBM)\n9e8,-90\n1.5e9,-80\nEND\n\nBEGIN CH2_DATA\nFreq(Hz),D(DBM)\n9e8,-70\n1.5e9,-60\nEND",
  ],
  ["settings in comments", `! DATA Freq,A,B\n! FREQ UNIT Hz\n! DATA UNIT dBm\nBEGIN\n${rows}END\n`],
  [
    "FSW traces",
    `${datHead}${dat(1, "RMS", "9e8;-90,0;\n1,5e9;-80,0;\n")}Trace 2;;\nTrace Mode;BLANK;\n${dat(3, "RMS", "9e8;-70;\n1,5e9;-60;\n")}`,
  ],
  [
    "X-series",
    xSeries("Average Type,Power(RMS)\nTrace Type,Average,Average,Clearwrite\nDetector,Average,Average,Normal"),
  ],
  ["a row of units", "Frequency,b3,b4\n[GHz],[mW],µW\n0.9,1e-9,1e-4\n1.5,1e-8,1e-3\n"],
  ["units in the cells", "f,a,b\n900 MHz,-90 dBm,100pW\n1.5GHz,10 pW,1 nW\n"],
  ["units in their own columns", "Freq,Unit,a,Unit,b,Unit\n900,MHz,1,pW,-70,dBm\n1.5,GHz,10,pW,-60,dBm\n"],
  ["units in other spellings", "freq_MHz;a in dBW;b/nW\n900;-120;0,1\n1500;-110;1\n"],
  [
    "aligned with spaces",
    "Noise at 23 C\n\nFrequency (MHz)   output a (dBm)   output b (dBm)\n---------\n   900   -90,0   -70\n  1500   -80,0   -60\n",
  ],
  ["aligned with tabs", "Frequency (MHz)\ta (dBm)\tb (dBm)\n900\t\t-90\t-70\n1500\t\t-80\t-60\n"],
  ["a heading in a comment", `# ${heading}${rows.replaceAll(",", " ")}`],
  ["a Markdown table", "| f (MHz) | a (dBm) | b (dBm) |\n|---|---|---|\n| 900 | -90 | -70 |\n| 1500 | -80 | -60 |\n"],
  ["wrapped headings", `"Frequency\n(Hz)","a\n(dBm)","b\n(dBm)"\n${rows}`],
  ["thousands", 'Frequency (kHz),a (dBm),b (dBm)\n"900,000",-90.0,-70\n"1,500,000",-80,-60\n'],
  ["German thousands", "Frequenz [MHz];a [dBm];b [dBm]\n900;-90,000;-70\n1.500;-80,000;-60\n"],
  [
    "an index first and remarks last",
    "No,Frequency (Hz),a (dBm),b (dBm),T (K),Note\n1,9e8,-90,-70,296,ok\n2,1.5e9,-80,-60,297\n",
  ],
  ["traces side by side", "f (MHz),a (dBm),,f (GHz),b (dBm)\n900,-90,,0.9,-70\n1500,-80,,1.5,-60\n"],
  ["FSW traces side by side", "x-Unit;Hz;\ny-Unit;dBm;\nValues;2;;Values;2;\n9e8;-90;;9e8;-70\n1.5e9;-80;;1.5e9;-60\n"],
  ["lines saved as one cell", (heading + rows).replace(/.+/g, '"$&"')],
  ["numeric titles", `2024,3,1\n100 MHz,cold\n${heading}${rows}`],
  ["a page break and a repeated row", `${heading}1.5e9,-80,-60\n\f${heading}${rows}`],
  ["hot before cold", "f (Hz),hot (dBm),cold (dBm)\n9e8,-70,-90\n1.5e9,-60,-80\n"],
  ["no heading", "900 -90 -70\n1500 -80 -60", { unit: "dbm", frequencyUnit: "mhz" }],
  ["chosen columns", "f (Hz),x (dBm),b4 (dBm),b3 (dBm)\n9e8,bad,-70,-90\n1.5e9,0,-60,-80\n", { columns: ["B3", 3] }],
  ["a stated decimal mark", "f (GHz);a (pW);b (pW)\n0,900;1;100\n1,500;10;1.000\n", { decimal: "," }],
])("reads %s", (_, text, options) => {
  expect([...read(text, options).frequencyHz]).toEqual([9e8, 1.5e9]);
  expectClose(picowatts(text, options), [1, 10, 100, 1000], 1e-9);
  expect(codes(text, options)).toEqual([]);
});

test("any separator, decimal mark, quoting, line end, title, order and encoding reads the same", () => {
  const layouts = fc.record({
    points: fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 99_999 }), fc.integer({ min: -170_000, max: -1 })), {
      minLength: 1,
      selector: ([kHz]) => kHz,
    }),
    separator: fc.constantFrom(",", ";", "\t", " ", "|", ", ", " ; "),
    mark: fc.constantFrom(".", ","),
    quoted: fc.boolean(),
    trailing: fc.boolean(),
    end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
    title: fc.constantFrom(
      "",
      "Bench 2, 3 March",
      "Frequency sweep, cold",
      '12" cable; 23,5 °C',
      "2024-03-01 12:00",
      "RBW,1e6,Hz",
      "Bench,Frequency",
    ),
    encoding: fc.constantFrom<BufferEncoding>("utf8", "utf16le", "latin1"),
  });
  fc.assert(
    fc.property(layouts, ({ points, separator, mark, quoted, trailing, end, title, encoding }) => {
      const quote = quoted || separator.includes(mark) ? '"' : "";
      const line = (cells: string[]) =>
        cells.map((cell) => quote + cell + quote).join(separator) + (trailing ? separator : "");
      const data = points.map((point) => line(point.map((value) => (value / 1000).toFixed(3).replace(".", mark))));
      const text = [title, line(["Fréquence (MHz)", "b3 (dBm/Hz)"]), ...data].join(end);
      const { frequencyHz, traces, perHertz } = readTraces(Buffer.from(text, encoding), { name: "a.csv" });
      const sorted = points.toSorted(([a], [b]) => a - b);
      expect([[...frequencyHz], perHertz]).toEqual([sorted.map(([kHz]) => kHz * 1000), true]);
      expectClose(
        traces[0].watts.map((watts) => 10 * Math.log10(watts * 1000)),
        sorted.map(([, level]) => level / 1000),
        1e-9,
      );
    }),
    { seed: 3, numRuns: 600 },
  );
});

test.each(["9.91E37", "-9.9e+37", "", "NaN", "-inf", "OVLD", "---", "#DIV/0!", "#N/A", "-999"])(
  "%j is no number",
  (marker) => {
    const text = `${heading}9e8,${marker},-70\n1.5e9,-80,-60\n`;
    expect(picowatts(text).map(Math.round)).toEqual([Number.NaN, 10, 100, 1000]);
    expect(read(text).warnings).toEqual([{ code: "missing-values", message: expect.stringMatching(/"b3".*line 2/) }]);
  },
);

test.each([
  [datHead + dat(1, "AUTOPEAK", "9e8;-90;-99\n1e9;-80;-99\n"), "peak-detector"],
  [datHead + dat(1, "SAMPLE", "9e8;-90\n1e9;-80\n"), "log-averaging"],
  [datHead + dat(1, "AVERAGE", "9e8;-90\n1e9;-80\n"), "voltage-averaging"],
  [xSeries("Average Type,LogPower(Video)\nDetector,Average,Average,Average"), "log-averaging"],
  [xSeries("Average Type,Power(RMS)\nTrace Type,Clearwrite,Maxhold,Clearwrite"), "peak-detector"],
  [`# Detector: Positive Peak\n${heading}${rows}`, "peak-detector"],
  [`f (Hz),b4 (dBm),b3 (dBm)\n${rows}`, "column-order"],
  [`f (Hz),b3,b4 (dBm)\n${rows}`, "ignored-column"],
  [`f,b3 (dBm),b4 (dBm)\n${rows}`, "unit-assumed"],
  [`${heading}${rows}Mean,-85,-65\n`, "ignored-row"],
])("warns of %j", (text, code) => {
  expect(codes(text)).toEqual([code]);
});

test("an auto-peak trace is one trace, and a stated unit wins aloud", () => {
  expectClose(picowatts(datHead + dat(1, "AUTOPEAK", "9e8;-90;-99\n1e9;-80;-99\n")), [1, 10], 1e-9);
  expect(read(heading + rows, { unit: "dBm/Hz" })).toMatchObject({
    perHertz: true,
    warnings: [{ code: "unit-overridden" }],
  });
});

test.each<[string, RegExp, Options?]>([
  ["f,a (dBm)\n900,-90\n", /line 2: .*`frequencyUnit: MHz`/],
  ["f (Hz),a\n9e8,-90\n", /line 2: "a" has no unit.*`unit`/],
  ["f (Hz),a (dB)\n9e8,-90\n", /"dB", which is not a power.*`unit`/],
  ["f (Hz),a (W)\n9e8,-90\n", /line 2: -90 is not a possible power/],
  ["f (Hz),a (dBm)\n9e8,1e-13\n", /`unit: W`/],
  ["f (Hz),a (dBm),b (dBm/Hz)\n9e8,-90,-150\n", /densities per hertz are mixed/],
  ["freq[Hz];re:b3;im:b3\n9e8;1;1\n", /`unit: V`/],
  ["f (MHz);a (dBm)\n1.500;-90,5\n", /line 2: "1.500" could have.*`decimal/],
  ["f (MHz);a (pW)\n1,500;2\n", /line 2: "1,500" could have/],
  [`${heading}9e8,-90,5,-70,5\n`, /line 2: the row has more cells/],
  [`${heading}9e8,about -90,x\n1e9,-90,-70\n`, /line 2: "about -90" is not a number/],
  [`${heading}9e8x,-90,-70\n1e9,-90,-70\n`, /line 2: .*not a frequency/],
  [`${heading}${rows}oops\n2e9,-90,-70\n`, /line 4: "oops"/],
  [`${heading}${rows}2e9,-9`, /line 4: the row ends before "b4"/],
  [`${heading}${rows}2000`, /line 4: /],
  [`${heading}${rows}9e8,-91,-70\n`, /line 4: 900 MHz has another value on line 2/],
  [`${heading}9e8,9.91e37,-70\n`, /"b3" holds no reading/],
  [heading + rows, /"b5" in `columns`.*2 "b3", 3 "b4"/, { columns: ["b5"] }],
  [`BEGIN CH1_DATA\n${heading}${rows}`, /cut short/],
  [datHead + dat(1, "RMS", "9e8;-90\n"), /announces 2 points, but 1 follow/],
  [datHead.replace("x-Unit;Hz", "x-Unit;s") + dat(1, "RMS", "0;-90\n1;-90\n"), /in "s", not a frequency/],
  [datHead + dat(1, "RMS", "1;-90\n2;-90\n") + dat(2, "RMS", "1;-90\n3;-90\n"), /other frequencies.*`columns`/],
  [datHead + dat(1, "RMS", "1;-90\n2;-90\n") + dat(2, "RMS", ""), /line 16: .*cut short/],
  ["Freq a (Hz),a (dBm),Freq b (Hz),b (dBm)\n1,-90,2,-80\n", /other frequencies/],
  ["f (Hz),a (V)/MHz\n9e8,1\n", /"V\/MHz", which is not a power/],
  ["f (Hz),a (dBm)\n9e8,(90.5)\n", /line 2: .*only text such as "\(90.5\)"/],
  ["# Hz S RI R 50\n1 0 0\n", /Touchstone/],
  [heading, /no row holds a frequency/],
])("refuses %j", (text, message, options) => {
  expect(refusal(() => read(text, options))).toMatch(message);
});
