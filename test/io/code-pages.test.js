import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeLegacy } from '../../src/io/code-pages.js';

const decoded = (text, encoding) => decodeLegacy(iconv.encode(text, encoding), 'f');

it.each([
  ['windows-1251', 'Москва'],
  ['windows-1251', 'Больница,Казань,Омск'],
  ['cp949', '서울대학교병원,강남구'],
  ['cp949', '부산 소각장,인천 매립지,대구'],
])('does not take %s "%s" for Chinese', (encoding, names) => {
  expect(() => decoded(`id,name\n1,${names}\n`, encoding)).toThrow(
    new RegExp(`line 2: the encoding is unclear.*"${names.slice(0, 2)}.* in ${encoding}`),
  );
});

it.each(['北京', '广东,福建,甘肃', '邯郸,亳州,婺源', '江汉区垃圾焚烧厂'])('reads "%s"', (names) => {
  expect(decoded(names, 'gb18030')).toBe(names);
});
