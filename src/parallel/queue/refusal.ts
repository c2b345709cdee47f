/** What an error reply of Redis means, and how to put it to a user. */

/** Refusals that end by themselves. Redis has not run the command, so it is safe to send again. */
const PASSING = {
  READONLY: 'it is a read-only replica',
  UNBLOCKED: 'it is changing its role',
  LOADING: 'it is loading its data',
  MASTERDOWN: 'it is a replica that has lost its primary',
  TRYAGAIN: 'it is moving keys',
  BUSY: 'a script is keeping it busy',
  NOREPLICAS: 'it has too few replicas to take writes',
};

/** A script's error has the code first in Redis 7, and after the script's place in Redis 6. */
const PASSING_CODE = new RegExp(`(?:^|: -?)(${Object.keys(PASSING).join('|')})\\b`);

const LASTING: [pattern: RegExp, advice: string][] = [
  [
    /\bNOPERM\b|user executing the script|ACL failure/,
    'the user lacks a permission that docs/deployment.md lists',
  ],
  [/\bOOM\b/, 'it is out of memory; raise its maxmemory'],
  [/\bMISCONF\b/, 'it cannot write to its disk'],
  [/\bWRONGTYPE\b/, 'another program uses keys that start with lshaped:'],
];

/** The cause of a refusal that is worth waiting out, or undefined for any other error. */
export function passingCause({ message }: Error): string | undefined {
  const code = PASSING_CODE.exec(message)?.[1] as keyof typeof PASSING | undefined;
  return code && PASSING[code];
}

/** Reads only the message: the error itself can hold the AUTH command. */
export function lastingCause({ message, code }: NodeJS.ErrnoException): string {
  if (/NOAUTH|WRONGPASS/.test(message)) return 'the user name or password is missing or wrong';
  const reply = message
    .replace(/^ERR Error running script .*@user_script: ?\d+: -?/, '')
    .replace(/(?: script: [0-9a-f]{40}|, with args beginning with).*/s, '')
    .replace(/[.\s]+$/, '');
  const advice = LASTING.find(([pattern]) => pattern.test(reply))?.[1];
  return advice ? `${advice} (${reply})` : reply || `${code}`;
}

/** Whether Redis turned down something that the queue needs, and that no library recovers from. */
export function isLasting(error: Error & { command?: { name: string } }): boolean {
  if (error.name !== 'ReplyError' || passingCause(error)) return false;
  // ioredis sends a forgotten script again, and does without RESP3.
  if (/^NOSCRIPT|^NOPROTO|unknown command .hello/i.test(error.message)) return false;
  // CLIENT only names and counts workers. EXEC fails for a refusal that was judged by itself.
  const isOptional = /^(client|exec)$/i.test(error.command?.name ?? '');
  return !isOptional;
}
