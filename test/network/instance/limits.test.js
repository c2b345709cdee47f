/** Each file here is also damaged, in a way that only parsing it would show. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { TABLES, faultsOf, scratchFile, tablesWith } from '../../formats/network/support.js';

const SAMPLE = { scenarios: 10_000 };
const only = (text) => [expect.stringContaining(text)];
const TOO_MANY = only('10,000 scenarios × 30,000 routes is over the limit');

describe('a size past a limit is refused before the file is parsed', () => {
  const items = (count) => `{}${`,{${'?'.repeat(60)}}`.repeat(count - 1)}`;

  it('places in JSON', async () => {
    const path = scratchFile('places.json', `{"sources": [${items(30_000)}]}`);
    expect(await faultsOf(path)).toEqual(only('sources: 30,000 sources and sites are over'));
  });

  it('scenarios × routes in JSON', async () => {
    const text = `{"routes": {"sourceToTreatment": {"links": [${items(30_000)}]}}}`;
    const path = scratchFile('links.json', text);
    expect(await faultsOf(path, SAMPLE)).toEqual(TOO_MANY);
    expect(await faultsOf(path)).toEqual(only('not valid JSON'));
  });

  it('scenarios × routes in a CSV list', async () => {
    const folder = tablesWith({ distances: `from,to,km\n${'a,b,1\n'.repeat(29_999)}"open` });
    expect(await faultsOf(folder, SAMPLE)).toEqual(TOO_MANY);
    expect(await faultsOf(folder)).toEqual(only('a quote is never closed'));
  });

  it('the cells of a CSV matrix', async () => {
    const folder = tablesWith({ distances: `${`${'1,'.repeat(2999)}1\n`.repeat(1001)}"open` });
    expect(await faultsOf(folder)).toEqual(only('3,003,000 cells are over the limit of 3,000,000'));
  });

  it('the rows of a sheet, but for empty ones', async () => {
    const withRows = (row) => {
      const parts = unzipSync(readFileSync(join(TABLES, 'workbooks/plain.xlsx')));
      const sheet = 'xl/worksheets/sheet3.xml';
      const damaged = `${row.repeat(100_001)}</wrong>`;
      parts[sheet] = strToU8(strFromU8(parts[sheet]).replace('</sheetData>', damaged));
      return scratchFile('rows.xlsx', zipSync(parts));
    };
    expect(await faultsOf(withRows('<row><c><v>1</v></c></row>'))).toEqual(
      only('rows are over the limit of 100,000'),
    );
    expect(await faultsOf(withRows('<row><c s="1"/></row>'))).toEqual(only('is damaged'));
  });
});
