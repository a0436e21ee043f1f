import { expect, it } from 'vitest';
import { verdictOn } from './handmade.js';

export const NAT = 'nat : type. z : nat. s : nat -> nat. void : type.';

/** `make(true)` is right, and `make(false)` breaks one side condition, which the kernel must name. */
export function twins(name, message, make) {
  it(name, () => {
    expect(verdictOn(make(true))).toBe('accepted');
    expect(verdictOn(make(false))).toContain(message);
  });
}
