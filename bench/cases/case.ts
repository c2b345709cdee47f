/** What the comparisons run: models that the command line solves, in families. */

/** What the literature says the optimum lies between. */
export interface Published {
  least: number;
  most: number;
  /** The share by which those may be off themselves. */
  accuracy: number;
}

export interface Case {
  name: string;
  /** Writes the files that it needs into the folder, untimed, and gives the arguments of its solve. */
  prepare(folder: string): string[] | Promise<string[]>;
  published?(): Published | undefined;
  /** The least gap at which it is worth running. */
  gap?: number;
}

export interface Family {
  name: string;
  /** Its row's heading. */
  label: string;
  members: Case[];
  /** The members that run unless all are asked for. Their number is odd, for the median's sake. */
  usual: string[];
  /** What it needs from outside the repository and cannot find. */
  missing?: string;
  /** Runs only when it is named. */
  isExtra?: boolean;
}

export const gapOf = (member: Case, asked: number): number => Math.max(asked, member.gap ?? 0);
