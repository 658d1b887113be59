import { expect, test } from 'vitest';
import { selectCode } from './select-code.ts';

const defined = (name, size, more) => ({ name, size, piece: 0, uses: [], ...more });
const declared = (name) => ({ name, size: 0, uses: [] });
const BUILT_IN = { runtime: new Map(), libc: new Map([['malloc', {}]]) };

/** For each module, what each of its pieces leaves out. */
const select = (...modules) =>
  selectCode(
    modules.map((nodes) => ({ lowered: { nodes } })),
    BUILT_IN,
    ['main'],
  ).map(({ selections }) => Object.fromEntries(selections.map(({ piece, omit }) => [piece, omit])));
const calling = (...names) => [defined('__ne_main', 9, { uses: names.map((_, at) => at + 1) }), ...names.map(declared)];

test('a piece is left out if nothing in it is reached, and trimmed if much of it is not', () => {
  const library = [
    defined('used', 100, { uses: [2] }),
    defined('idle', 900, { uses: [4] }),
    defined(undefined, 2000, { piece: 1 }),
    defined('small', 400, { piece: 1 }),
    defined(undefined, 10, { piece: 2 }),
    defined('malloc', 10, { piece: 3 }),
  ];
  expect(select(calling('used'), library)).toEqual([{ 0: [] }, { 0: [1], 1: [], 3: [] }]);
});

test('a strong definition is taken before an earlier weak one, and only its own uses count', () => {
  const weak = [defined('f', 10, { weak: true, uses: [1] }), declared('helper')];
  expect(select(calling('f'), weak, [defined('helper', 10)], [defined('f', 10)])).toEqual([
    { 0: [] },
    {},
    {},
    { 0: [] },
  ]);
});

test('a spare copy is left out, unless an alias needs it, even one that is not reached', () => {
  const user = (name, ...more) => [defined('shared', 60, { weak: true }), defined(name, 2000, { uses: [0] }), ...more];
  const alias = defined('alias', 0, { uses: [0], holds: [0] });
  const selected = select(calling('a', 'b', 'c'), user('a'), user('b', defined('idle', 20)), user('c', alias));
  expect(selected).toEqual([{ 0: [] }, { 0: [] }, { 0: [0] }, { 0: [] }]);
});
