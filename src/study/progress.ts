import type { Round } from './results.js';

/** `stage` says in a few words what is being done; `seconds` count from the start of the study. */
export type StudyProgress = { stage: string; seconds: number } & (
  | {
      /** One large solve. The values are null until they are known. */
      kind: 'solve';
      /** Which of the stage's solves on the one sample this is, from 1. */
      step: number;
      steps: number;
      objective: number | null;
      bound: number | null;
      gap: number | null;
      nodes: number;
      cuts: number;
    }
  /** Many small solves, or the evaluation of designs. */
  | { kind: 'jobs'; done: number; total: number }
  /** The gaps of a round were too wide, so the samples grow. */
  | { kind: 'growth'; round: Round; scenarios: number }
);
