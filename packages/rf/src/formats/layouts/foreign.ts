import { fault } from "../source.js";

const AS_TOUCHSTONE = "Export the network as Touchstone, one file for each bias or other swept value.";
const AS_CSV = "Export the data as CSV, with one frequency a row.";

/** Formats that are known by their first lines, and not read. */
const FORMATS: [RegExp, string][] = [
  [
    /^[ \t"]*BEGIN[ \t]+(ACDATA|NDATA|\w+[ \t,;]*[\r\n]+\W*%)|^[ \t"]*VAR[ \t]+\S+[ \t]*=/im,
    `an MDIF file. ${AS_TOUCHSTONE}`,
  ],
  [/^\W*<Qucs Dataset/i, "a Qucs dataset. Export the graph as CSV, or the network as Touchstone."],
  [/^\W*BEGIN_HEADER[\s\S]*ICCAP_/im, `an IC-CAP MDM file. ${AS_TOUCHSTONE}`],
  [
    /^Plotname:[\s\S]*^No\. Variables:/im,
    "a SPICE raw file. Write the vectors as text: `wrdata`, or Export data as text.",
  ],
  [/^\W*<(!doctype html|html)/i, "a web page (HTML). Download the file itself, or save its table as CSV."],
  [/^\W*<\?xml[\s\S]*<Workbook/i, "an Excel 2003 XML workbook. Save it as .xlsx or CSV."],
  [/^\W*<(\?xml|TableAttributes)/i, "an XML file. Write its frequencies and values as two columns of a CSV file."],
  [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, `a JSON file. ${AS_CSV}`],
  [/^# (Created by Octave|name: \w+\s+# type:)/m, `an Octave data file. ${AS_CSV}`],
];

export function refuseForeign(head: string, name: string): void {
  const format = FORMATS.find(([pattern]) => pattern.test(head));
  if (format) throw fault(name, undefined, `this is ${format[1]}`);
}
