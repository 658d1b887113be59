import { expect, test } from 'vitest';
import { Transcript } from './transcript.ts';

function shown(...writes) {
  const transcript = new Transcript();
  for (const text of writes) transcript.write('stdout', text);
  return transcript
    .read()
    .map(({ text }) => text)
    .join('');
}

test.each([
  ['a\n 10%\r 20%\r100%\nb', 'a\n100%\nb'],
  ['longer\rab', 'abnger'],
  ['longer\rab\nc', 'abnger\nc'],
  ['one\r\ntwo\r\r\n', 'one\ntwo\n'],
  ['kept\r', 'kept'],
  ['longer\rab\x1b[K!', 'ab!'],
  ['longer\x1b[2K\x1b[1Gab', 'ab'],
  ['|\b/\b-\n\b\bx', '-\nx'],
  ['😀😀c\rab', 'abc'],
  ['a😀\bb', 'ab'],
  ['\x1b[1;31mred\x1b[0m\x1b[?25l', 'red'],
])('%j shows as a terminal shows it, however it is split', (written, expected) => {
  expect([shown(written), shown(...written)]).toEqual([expected, expected]);
});

test('one stream overwrites another, and each keeps its own characters', () => {
  const transcript = new Transcript();
  transcript.write('stderr', 'working\r');
  transcript.write('stdout', 'done');
  expect(transcript.read()).toEqual([
    { source: 'stdout', text: 'done' },
    { source: 'stderr', text: 'ing' },
  ]);
});

test('a progress bar pushes nothing out, and a flood keeps only its end', () => {
  expect(shown('first\n', ...Array(50).fill('[##########]\r'.repeat(400)))).toBe('first\n[##########]');
  expect(shown('first\n', 'x'.repeat(300_000), 'end')).toBe(`${'x'.repeat(99_997)}end`);
  expect(shown('line\n'.repeat(5000))).toBe('line\n'.repeat(2000));
});
