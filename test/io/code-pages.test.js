import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeLegacy } from '../../src/io/code-pages.js';

const decoded = (text, encoding, warn) => decodeLegacy(iconv.encode(text, encoding), 'f', warn);

it.each([
  ['windows-1251', 'Москва'],
  ['windows-1251', 'Больница,Казань,Омск'],
  ['cp949', '서울대학교병원,강남구'],
  ['cp949', '부산 소각장,인천 매립지,대구'],
])('names %s for "%s", which is valid GB18030 too', (encoding, names) => {
  const warnings = [];
  decoded(`id,name\n1,${names}\n`, encoding, (text) => warnings.push(text));
  expect(warnings).toEqual([
    expect.stringMatching(`line 2: .* more like "${names.slice(0, 2)}.* --encoding ${encoding}$`),
  ]);
});

it.each(['北京', '广东,福建,甘肃', '邯郸,亳州,婺源', '江汉区垃圾焚烧厂'])('reads "%s"', (names) => {
  const warn = (text) => expect(text).not.toContain('more like');
  expect(decoded(names, 'gb18030', warn)).toBe(names);
});
