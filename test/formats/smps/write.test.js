import fc from 'fast-check';
import createHighs from 'highs';
import { expect, it } from 'vitest';
import { flatten } from '../../../src/formats/smps/write/flat-model.js';
import { lpLines } from '../../../src/formats/smps/write/lp.js';
import { mpsLines } from '../../../src/formats/smps/write/mps.js';
import { Names } from '../../../src/formats/smps/write/names.js';
import { smpsLines } from '../../../src/formats/smps/write/smps.js';
import { extensiveForm } from '../../../src/monolithic/extensive-form.js';
import { singleCriterion } from '../../../src/problem/criterion.js';
import { build, modelDescription, problemOf } from '../../general/random-model.js';
import { expectSameOutcome, solveListed } from '../../general/solve-listed.js';
import { runs } from '../../support/properties.js';
import { parse } from './texts.js';

const highs = await createHighs();
const numRuns = runs(60);
const sample = { set: { kind: 'listed' } };
const text = (lines) => `${[...lines].join('\n')}\n`;

const AWKWARD = [
  '',
  'a b',
  'a_b',
  'A_B',
  'a_b_2',
  'RHS',
  'OBJ',
  'End',
  'free',
  'inf',
  'e1',
  '1st',
  '*x',
  'x\nENDATA',
  '医院',
  'SC',
  'constant',
  'x+y<=1',
  'x'.repeat(300),
];
const names = fc.array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string()), {
  minLength: 3,
  maxLength: 3,
});

/** Checks `write` against the direct solve, on random problems with awkward names. */
function onRandomProblems(check) {
  const property = async (description, given) => {
    const plain = problemOf(build(description));
    const firstStage = { ...plain.firstStage, names: given.slice(0, description.first.length) };
    await check({ ...plain, firstStage }, await solveListed(plain, 'monolithic'));
  };
  return fc.assert(fc.asyncProperty(modelDescription(), names, property), { numRuns });
}

function flatModel(problem, format) {
  const program = extensiveForm(problem, sample, singleCriterion(0, 1), 'tight');
  const { maximised } = problem.objectives[0];
  const heading = { name: 'a\nb', maximised, given: problem.firstStage.names };
  return flatten(program, heading, new Names(format));
}

it('writes SMPS that reads back as the same problem', () =>
  onRandomProblems(async (problem, reference) => {
    const task = { problem, name: 'a\nb', sample, objective: 0, formulation: 'tight' };
    const [core, time, stoch] = smpsLines(task).map(text);
    const copy = parse({ core, time, stoch }).problem;
    expect(copy.objectives).toEqual(problem.objectives);
    expectSameOutcome(await solveListed(copy, 'monolithic'), reference);
  }));

it('writes MPS that reads back as the same problem', () =>
  onRandomProblems(async (problem, reference) => {
    // With a spare column and row as its recourse, an MPS file is a core file.
    const core = text(mpsLines(flatModel(problem, 'mps')))
      .replace('\nCOLUMNS\n', '\n L  spare!\nCOLUMNS\n')
      .replace('\nRHS\n', '\n spare! spare! 1\nRHS\n');
    const [column] = /(?<=COLUMNS\n(?:.*MARKER.*\n)? +)(?!MARKER)\S+/.exec(core);
    const time = `TIME\n ${column} OBJ A\n spare! spare! B\nENDATA`;
    const copy = parse({ core, time, stoch: 'ENDATA' }).problem;
    expectSameOutcome(await solveListed(copy, 'monolithic'), reference);
  }));

it('writes LP files that HiGHS solves to the same optimum', () =>
  onRandomProblems(async (problem, reference) => {
    if (reference.status !== 'optimal') return;
    const model = flatModel(problem, 'lp');
    // HiGHS's presolve calls a few of these feasible programs infeasible.
    const options = { mip_rel_gap: 0, presolve: 'off' };
    const { ObjectiveValue } = highs.solve(text(lpLines(model)), options);
    expect(model.maximised ? -ObjectiveValue : ObjectiveValue).toBeCloseTo(reference.objective, 4);
  }));
