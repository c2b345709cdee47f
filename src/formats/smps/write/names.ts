/** Makes users' names into single words that no reader mistakes for syntax, or for each other. */

const LONGEST = 64;
const UNSAFE = { mps: /[^\w.:,()[\]-]+/g, lp: /[^\w.]+/g };
const SENSE = '(max|min)(imi[sz]e|imum)?';
const KEYWORD = {
  mps: anyOf(
    // Our own objective and vectors.
    'obj rhs bnd',
    // Sections. HiGHS takes some for a heading wherever they begin a line.
    'name objsense? objname rows columns ranges bounds endd?ata usercuts lazycons delayedrows',
    'modelcuts sos sets quadobj qmatrix qsection qcmatrix csection indicators gencons pwl(obj|nam|con)',
    'time periods stoch indep blocks scenarios nodes arcs distrib simple robust plinquad chance icc',
    // Words within sections.
    `${SENSE} free marker int(org|end) sos(org|end) lo up fx fr mi pl bv li ui sc si bl root`,
  ),
  lp: anyOf(
    `obj ${SENSE} subj(ect)? such to that s\\.?t\\.? lazy user bounds? free end`,
    'gen(erals?)? bin(ary|aries)? int(egers?)? semis? semicontinuous sos[12]?',
    // These begin as a number or its exponent does.
    '(inf|nan|e\\d).* e',
  ),
};

/** Matches a whole name in any letter case. Each list holds patterns, parted by blanks. */
function anyOf(...lists: string[]): RegExp {
  return new RegExp(`^(${lists.join(' ').replaceAll(' ', '|')})$`, 'i');
}

export class Names {
  /** Each name in use, in lower case, with the last number that was added to it. */
  private readonly taken = new Map<string, number>();

  constructor(private readonly format: 'mps' | 'lp') {}

  safe(name: string): string {
    const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
    const word = plain.replace(UNSAFE[this.format], '_').slice(0, LONGEST);
    return /^[a-z_]/i.test(word) && !KEYWORD[this.format].test(word) ? word : `_${word}`;
  }

  unique(name: string): string {
    const word = this.safe(name);
    const key = word.toLowerCase();
    let count = this.taken.get(key);
    if (count === undefined) {
      this.taken.set(key, 1);
      return word;
    }
    do count++;
    while (this.taken.has(`${key}_${count}`));
    this.taken.set(key, count).set(`${key}_${count}`, 1);
    return `${word}_${count}`;
  }
}

/** SCIP takes such a column of a stoch file for the right-hand side. */
const LIKE_RHS = /^(RHS|rhs|RIGHT$)/;
/** SCIP takes a row of a stoch file for the objective if its name holds one of these. */
const LIKE_OBJECTIVE = /OBJ|obj|MINI/g;
/** SCIP calls scenario k's copy of a column or a row NAME_1_k, and finds it again by that name. */
const LIKE_COPY = /^(.+)_1_\d+$/;

/** The names of an SMPS export, which also keep clear of what SCIP reads into a name. */
export class SmpsNames extends Names {
  private readonly used = new Set<string>();
  /** The names whose copies would clash with one in use. */
  private readonly barred = new Set<string>();

  constructor() {
    super('mps');
  }

  override safe(name: string): string {
    const word = super.safe(name);
    return LIKE_RHS.test(word) ? `_${word}` : word;
  }

  override unique(name: string): string {
    let word = super.unique(name);
    // A number would not do as the mark: it turns a_1 into a_1_2.
    while (this.clashes(word)) word = super.unique(`${word.slice(0, LONGEST - 1)}_`);
    const original = LIKE_COPY.exec(word)?.[1];
    if (original !== undefined) this.barred.add(original);
    this.used.add(word);
    return word;
  }

  uniqueRow(name: string): string {
    const recased = (part: string): string => part[0].toUpperCase() + part.slice(1).toLowerCase();
    return this.unique(this.safe(name).replace(LIKE_OBJECTIVE, recased));
  }

  private clashes(word: string): boolean {
    const original = LIKE_COPY.exec(word)?.[1];
    return this.barred.has(word) || (original !== undefined && this.used.has(original));
  }
}

/** A comment line, in ASCII, for each first-stage variable that had to be renamed. */
export function renamings(
  given: readonly string[],
  columns: readonly { name: string }[],
): string[] {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return given.flatMap((name, j) => {
    const original = JSON.stringify(name.slice(0, LONGEST)).replace(/[^ -~]/g, escape);
    return name === columns[j].name ? [] : [`${columns[j].name} stands for ${original}`];
  });
}
