import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import createHighs from 'highs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ModelBuilder } from '../../../src/api/builder.js';
import { exportModel } from '../../../src/api/export-model.js';
import { loadModel } from '../../../src/api/model.js';
import { solveListed } from '../../general/solve-listed.js';
import { ROOT } from '../../support/cli.js';
import { parse } from './texts.js';

const highs = await createHighs();
const hasCbc = !spawnSync('cbc', ['quit']).error;

const MPS = `name objsense objsens objname rows columns rhs ranges bounds endata usercuts lazycons
  delayedrows modelcuts sos sets quadobj qmatrix qsection qcmatrix csection indicators gencons pwlobj
  time periods stoch indep blocks scenarios root max min free marker intorg intend lo up fx fr mi pl
  bv li ui sc bl obj bnd`.split(/\s+/);
const LP =
  `minimize maximise minimum subject to such that st s.t. st. lazy user bound end gen general
  generals bin binary binaries int integer integers semi semis semi-continuous sos1 s1 s2 inf infinity
  nan e e1`.split(/\s+/);
const WORDS = [...MPS, ...LP];
/** Each word's variable is -2, and the recourse adds 1.5. */
const OPTIMUM = 1.5 - 2 * WORDS.length;

/** Only the first of two equal names keeps its spelling, so the words name either columns or rows. */
const MODELS = ['columns', 'rows'].flatMap((role) =>
  [(word) => word, (word) => word.toUpperCase()].map((spelt) => {
    const model = new ModelBuilder({ name: spelt('name') });
    WORDS.map(spelt).forEach((word, k) => {
      const [column, row] = role === 'columns' ? [word, `r${k}`] : [`x${k}`, word];
      model.firstStage(column, { cost: 1, min: -9, type: 'integer' });
      model.constraint(row, { [column]: 1 }, { min: -2.5 });
    });
    return model
      .recourse('y', { cost: 1 })
      .constraint('need', { y: 1 }, { min: 'd' })
      .scenarios([{ values: { d: 1 } }, { values: { d: 2 } }]);
  }),
);

function byHighs(format, data) {
  return highs.withModel({ format, data }, (model) => {
    model.options.set('output_flag', false);
    model.run();
    return model.getObjectiveValue();
  });
}

describe.each(['mps', 'lp'])('keywords as names in %s', (format) => {
  const texts = () => Promise.all(MODELS.map((model) => exportModel(model, { format })));

  it('leave the optimum to HiGHS', async () => {
    for (const text of await texts()) expect(byHighs(format, text)).toBeCloseTo(OPTIMUM, 6);
    const named = await loadModel(join(ROOT, 'test/fixtures/smps/dialects/named-name.cor'));
    expect(byHighs(format, await exportModel(named, { format }))).toBeCloseTo(3, 6);
  });

  it.skipIf(!hasCbc)('leave the optimum to CBC', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'lshaped-keywords-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, `model.${format}`);
    for (const text of await texts()) {
      writeFileSync(file, text);
      const log = execFileSync('cbc', [file, 'solve'], { encoding: 'utf8' });
      expect(Number(/Objective value: +(\S+)/.exec(log)[1])).toBeCloseTo(OPTIMUM, 6);
    }
  });
});

it('writes no keyword as a name in SMPS, and reads the same problem back', async () => {
  for (const model of MODELS) {
    const { name, problem } = parse(await exportModel(model, { format: 'smps' }));
    const { names, rows } = problem.firstStage;
    const written = [name, ...names, ...rows.map((row) => row.name)];
    expect(written.filter((word) => MPS.includes(word.toLowerCase()))).toEqual([]);
    expect((await solveListed(problem)).objective).toBeCloseTo(OPTIMUM, 6);
  }
});
