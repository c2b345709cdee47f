import { parseSmps } from '../../../src/formats/smps/parse.js';
import { generalProblem } from '../../../src/general/problem.js';

export const CORE = `NAME          SHOP
ROWS
 N  COST
 L  BUDGET
 L  STOCK
 G  NEED
COLUMNS
    BUY       COST      1              BUDGET    1
    BUY       STOCK     -1
    USE       STOCK     1              NEED      1
    RUSH      COST      4              NEED      1
RHS
    B         BUDGET    100            NEED      10
BOUNDS
 UP BND       RUSH      50
ENDATA
`;
export const TIME = `TIME          SHOP
PERIODS
    BUY       BUDGET                   NOW
    USE       STOCK                    LATER
ENDATA
`;
export const stochOf = (...lines) => ['STOCH         SHOP', ...lines, 'ENDATA', ''].join('\n');
export const STOCH = stochOf(
  'INDEP         DISCRETE',
  '    B         NEED      10             LATER     0.5',
  '    B         NEED      20             LATER     0.5',
);

export function parse({ core = CORE, time = TIME, stoch = STOCH }, options) {
  const files = Object.entries({ core, time, stoch }).map(([path, text]) => ({ path, text }));
  const parsed = parseSmps(files, options);
  return { ...parsed, problem: generalProblem(parsed.model) };
}
