/** The base of every error that lshaped raises on purpose. */
export class LshapedError extends Error {
  override name = 'LshapedError';
}

export interface InputIssue {
  /** A flag, a JSON path, or a file with its sheet, row and column. */
  place: string;
  message: string;
}

/** Bad usage, bad input or an unsupported model. It lists every issue that was found. */
export class InputError extends LshapedError {
  override name = 'InputError';

  /** @param warnings What reading had ignored or assumed by then, which may explain the issues. */
  constructor(
    readonly issues: readonly InputIssue[],
    readonly warnings: readonly string[] = [],
  ) {
    super(issues.map(({ place, message }) => `${place}: ${message}`).join('\n'));
  }

  static at(place: string, message: string): InputError {
    return new InputError([{ place, message }]);
  }
}

/** A solve that cannot be trusted: a linear program failed every retry, or two checks disagree. */
export class NumericalError extends LshapedError {
  override name = 'NumericalError';

  /** @param reproducer The file that holds the failed program, if one was written. */
  constructor(
    message: string,
    readonly reproducer?: string,
  ) {
    super(message);
  }
}
