/**
 * Command lines of the release. Each takes many flags, since starting a process is most of the cost.
 * What the release printed for one with `--json` is stored under its name in `results/`.
 */
const READING = '--encoding cp850 --decimal-mark comma --corridor-km 2 --site-radius-km 4';
const REGIONAL = `regional ${READING}`;
const SMPS = 'smps/stand.cor --maximize --relax-recourse --enumeration-limit 3';
const SAMPLE = '--scenarios 2 --seed pinned --sampling latin-hypercube';
const GOAL = '--objective goal --weights 0.7,0.3 --goals 2500000,400000000';
const DECISIONS = '--force-open depot --force-closed harbour,moor:incineration --fix quarry=0';
const LIMITS = '--gap 0.000001 --time-limit 3600 --workers 1';
const BENDERS = `--method benders --cut-groups 2 --without strong-branching ${LIMITS}`;
const PLAIN_BENDERS =
  `--method benders --cut-groups scenario ${LIMITS} --without aggregate-rows,stabilisation,` +
  'path-rows,node-cuts,strong-branching,count-branching,heuristics,reduced-cost-fixing';
const MONOLITHIC = '--method monolithic --formulation paper --workers 1';
const ESTIMATES = '--confidence 0.9 --max-failure-rate 0.1';
const JSON_ONLY = '--json --quiet';
/** No gap is as wide as this tolerance, so the status does not depend on the estimates. */
const STUDY = '--replications 2 --reference 4 --tolerance 100';

const files = (stem) =>
  `--report ${stem}.html --flows ${stem}-flows.csv --loads ${stem}-loads.csv --geojson ${stem}.geojson`;
const allFiles = (stem) =>
  `${files(stem)} --scenario-flows ${stem}-each-flows.csv --scenario-loads ${stem}-each-loads.csv ` +
  `--scenario-geojson ${stem}-each.geojson`;

const LINES = {
  version: '--version',
  help: 'help solve',
  'help-flag': 'worker --help',
  init: 'init init.json --force',
  generate:
    'generate --family mixed --sources 4 --treatment 3 --recycling 2 --disposal 1 --seed pinned ' +
    '--out generate.json --force',
  convert: `convert regional convert.json ${READING} --force`,
  sample: `sample ${REGIONAL} ${SAMPLE} --out sample.json --force ${JSON_ONLY}`,
  'sample-smps': `sample ${SMPS}`,
  check: `check ${REGIONAL} ${SAMPLE} ${JSON_ONLY}`,
  'check-smps': `check ${SMPS} ${JSON_ONLY}`,
  solve: `solve ${REGIONAL} ${SAMPLE} ${GOAL} --deviations both ${DECISIONS} ${PLAIN_BENDERS} ${allFiles('solve')} ${JSON_ONLY}`,
  'solve-stopped': `solve network.json --time-limit 0 --workers 1 ${JSON_ONLY}`,
  'solve-smps': `solve ${SMPS} ${MONOLITHIC} ${JSON_ONLY}`,
  evaluate:
    `evaluate ${REGIONAL} --open junction,moor:autoclave,refinery,heath=1 ${SAMPLE} ${GOAL} --deviations excess ` +
    `${ESTIMATES} ${BENDERS} ${allFiles('evaluate')} ${JSON_ONLY}`,
  'evaluate-smps': `evaluate ${SMPS} --open ORDER=10 ${MONOLITHIC} ${JSON_ONLY}`,
  front:
    `front ${REGIONAL} --points 2 ${SAMPLE} ${DECISIONS} ${BENDERS} --formulation tight ` +
    `--report front.html ${JSON_ONLY}`,
  'front-smps': `front ${SMPS} --workers 1`,
  saa:
    `saa ${REGIONAL} --full --points 2 ${SAMPLE} --max-scenarios 2 ${STUDY} ${GOAL} --deviations excess ${DECISIONS} ` +
    `${ESTIMATES} ${BENDERS} ${allFiles('saa')} ${JSON_ONLY}`,
  'saa-interrupted': `saa ${SMPS} --scenarios 100 --replications 2000 --workers 1 --json`,
  // A checkpoint is refused unless the network reads exactly as it did for the release.
  'saa-finished':
    `saa network.xlsx --scenarios 2 ${STUDY} --sweep 2 --vss --evpi --front --points 2 --workers 1 ` +
    `--checkpoint finished ${JSON_ONLY}`,
  'saa-unfinished':
    'saa tables --objective cost --scenarios 2 --replications 6 --reference 4 ' +
    `--formulation tight --tolerance 100 --workers 1 --checkpoint unfinished ${JSON_ONLY}`,
  export:
    `export ${REGIONAL} --format lp --formulation paper --out export.txt ${SAMPLE} ${GOAL} --deviations both ` +
    `${DECISIONS} ${LIMITS} ${JSON_ONLY}`,
  'export-smps': `export ${SMPS} --format smps --out exported ${JSON_ONLY}`,
  'report-solve': `report results/solve.json ${files('report-solve')}`,
  'report-saa': `report results/saa.json ${files('report-saa')}`,
  'report-evaluate': `report results/evaluate.json ${files('report-evaluate')}`,
  'report-front': 'report results/front.json --out report-front.html',
  'solve-infeasible': `solve network.json --force-closed quarry,heath --objective cost --scenarios 1 --workers 1 ${JSON_ONLY}`,
  // The tests put the address of their own server in place of URL.
  worker: 'worker --queue URL --workers 1 --lock 30 --quiet',
  'saa-queued': `saa ${SMPS} --workers 1 --queue URL ${JSON_ONLY}`,
};

export const INVOCATIONS = Object.fromEntries(
  Object.entries(LINES).map(([name, line]) => [name, line.split(' ')]),
);

/** Those that print a result which needs no server or signal. `sample` writes its own to a file. */
export const PRINTING_JSON = Object.keys(LINES).filter(
  (name) =>
    INVOCATIONS[name].includes('--json') &&
    !['sample', 'saa-interrupted', 'saa-queued'].includes(name),
);
