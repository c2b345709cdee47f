/** What a pass over a JSON text needs in order to follow its structure without parsing it. */

export const [QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'",:[]{}',
].map((character) => character.charCodeAt(0));

const BACKSLASH = '\\'.charCodeAt(0);

/** The offset of the quote that closes the string at `start`; past the text if there is none. */
export function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (; at < text.length && text.charCodeAt(at) !== QUOTE; at++) {
    if (text.charCodeAt(at) === BACKSLASH) at++;
  }
  return at;
}
