import { expect, test } from 'vitest';
import { parseQueueAddress } from '../../../src/parallel/queue/address.js';

test('every part of a URL is read, and the label holds no credentials', () => {
  expect(parseQueueAddress('rediss://ann:p%40ss@[::1]:7000/3', {})).toEqual({
    label: 'rediss://[::1]:7000/3',
    ...{ host: '::1', port: 7000, db: 3, tls: true, username: 'ann', password: 'p@ss' },
  });
});

test('the URL and the password can come from the environment', () => {
  const env = { LSHAPED_QUEUE: 'redis://127.0.0.1:7000', LSHAPED_QUEUE_PASSWORD: 'a#b/c' };
  expect(parseQueueAddress(true, env)).toMatchObject({ port: 7000, password: 'a#b/c' });
  expect(parseQueueAddress('redis://:own@127.0.0.1:1', env).password).toBe('own');
});

test.each([true, '', 'redis://', 'redis:///0'])('there is no default address for %j', (given) => {
  expect(() => parseQueueAddress(given, {})).toThrow('redis://[[USER]:PASSWORD@]HOST');
});

test.each([
  'http://:secret@127.0.0.1',
  'redis://:secret#1@127.0.0.1',
  'redis://ann:12/secret@127.0.0.1',
  'redis://ann:12#secret@127.0.0.1',
  'redis://:secret%@127.0.0.1',
  'redis://127.0.0.1?password=secret',
  ':secret@127.0.0.1',
])('%s is refused without being repeated', (url) => {
  expect(() => parseQueueAddress(url, {})).toThrow(/^options\.queue: expected (?!.*secret)/);
});
