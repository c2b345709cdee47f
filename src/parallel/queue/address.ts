import { InputError } from '../../problem/errors.js';

const FORM = 'redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS';
const REDIS_PORT = 6379;

export interface QueueAddress {
  /** The address without its credentials: the only form that a message may show. */
  label: string;
  host: string;
  port: number;
  db: number;
  tls: boolean;
  username?: string;
  password?: string;
}

/**
 * No error repeats the URL: in a malformed one, any part may be the password.
 * @param given True for the URL in LSHAPED_QUEUE. There is no default address.
 */
export function parseQueueAddress(given: string | true, env = process.env): QueueAddress {
  const text = (given === true ? env.LSHAPED_QUEUE : given)?.trim();
  if (!text) throw InputError.at('options.queue', `give ${FORM}, here or in LSHAPED_QUEUE`);
  try {
    return addressOf(new URL(text), env.LSHAPED_QUEUE_PASSWORD);
  } catch {
    throw InputError.at(
      given === true ? 'LSHAPED_QUEUE' : 'options.queue',
      `expected ${FORM}. Percent-encode special characters in a password, or give it in LSHAPED_QUEUE_PASSWORD`,
    );
  }
}

function addressOf(url: URL, password: string | undefined): QueueAddress {
  const { protocol, hostname, pathname } = url;
  const wellFormed = /^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname);
  if (!wellFormed || url.search || url.hash) throw new SyntaxError('not a Redis URL');
  const port = Number(url.port || REDIS_PORT);
  const db = Number(pathname.slice(1));
  return {
    label: `${protocol}//${hostname}:${port}${db === 0 ? '' : `/${db}`}`,
    host: hostname.replace(/^\[|\]$/g, ''),
    port,
    db,
    tls: protocol === 'rediss:',
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || password || undefined,
  };
}
