import { expect, test } from 'vitest';
import { abandonHighs, hasHighs, highs, loadHighs } from '../../src/lp/highs/runtime.js';

test('HiGHS loads once, and afresh after it is abandoned', async () => {
  await loadHighs();
  const first = highs();
  await loadHighs();
  expect(highs() === first).toBe(true);
  abandonHighs();
  expect(hasHighs()).toBe(false);
  await loadHighs();
  expect(highs() === first).toBe(false);
  highs().createModel().dispose();
});
