/** The ending of an output's name must not promise another format than the file will hold. */
import { extname } from 'node:path';
import { InputError } from '../problem/errors.js';
import type { InputIssue } from '../problem/errors.js';

/** The first ending of each is the one to suggest. */
const FORMATS = {
  html: { label: 'an HTML page', endings: ['html', 'htm'] },
  csv: { label: 'CSV', endings: ['csv'] },
  geojson: { label: 'GeoJSON', endings: ['geojson', 'json'] },
  mps: { label: 'MPS', endings: ['mps'] },
  lp: { label: 'the LP format', endings: ['lp'] },
};

type Format = keyof typeof FORMATS;

export interface NamedOutput {
  path: string | undefined;
  format: Format;
}

const COMPRESSED = 'gz|tgz|bz2|xz|zst|zip|7z|rar|tar';

/** Their own programs cannot open text under these names. */
const BINARY = new RegExp(
  `^(${COMPRESSED}|pdf|xls[xmb]|docx|pptx?|od[stp]|numbers|png|jpe?g|gif|webp|tiff?|bmp|` +
    'parquet|feather|arrow|sqlite3?|h5|mat|rds|pkl|gpkg|shp|dbf|kmz|fgb)$',
);

/** Office programs do open CSV named .xls and HTML named .doc, and scripts rely on it. */
const TEXT =
  /^(html?|csv|tsv|(geo|topo|nd)?json|jsonl|xml|ya?ml|toml|md|tex|rtf|svg|kml|gml|gpx|xls|doc|mps|lp|smps|cor|tim|sto|nl|gms)$/;

/** How to get the format that an ending asks for. The first that fits is given. */
const WAYS: [Format[] | undefined, RegExp, string][] = [
  [undefined, new RegExp(`^(${COMPRESSED})$`), 'compress it afterwards'],
  [['html'], /^pdf$/, 'print the page to PDF from a browser'],
  [['html'], /^(docx?|odt|rtf)$/, 'open the page in a word processor'],
  [['html'], /^(xls.?|ods|[ct]sv)$/, 'write tables with --flows and --loads'],
  [['csv'], /^(xls.?|ods|numbers|tsv)$/, 'save it as that from a spreadsheet program'],
  [['csv'], /^(geojson|gpkg|shp|km[lz])$/, 'write a map with --geojson'],
  [['html', 'csv'], /^json$/, 'print the result as JSON with --json'],
  [['geojson'], /^(gpkg|shp|km[lz]|gml|gpx|fgb|topojson)$/, 'convert it in a GIS'],
  [['mps', 'lp'], /^(mps|lp|smps|cor|tim|sto)$/, 'choose the format with --format'],
];

/**
 * Warns of a name that belongs to another text format. An unknown ending, or none, promises nothing.
 * @throws {InputError} with each name under which the file could not be opened.
 */
export function checkEndings(
  outputs: readonly NamedOutput[],
  warn: (message: string) => void,
): void {
  const issues: InputIssue[] = [];
  for (const { path = '', format } of outputs) {
    const { label, endings } = FORMATS[format];
    const ending = extname(path).slice(1).toLowerCase();
    if (endings.includes(ending)) continue;
    const way = WAYS.find(([from, to]) => (from?.includes(format) ?? true) && to.test(ending));
    const advice = `end the name in .${endings[0]}${way ? `, and ${way[2]}` : ''}`;
    const content = `hold ${label}, not .${ending}; ${advice}`;
    if (BINARY.test(ending)) issues.push({ place: path, message: `the file would ${content}` });
    else if (TEXT.test(ending)) warn(`${path}: the file will ${content}`);
  }
  if (issues.length > 0) throw new InputError(issues);
}
