import { expect, test } from 'vitest';
import { c } from '../support/clang.ts';
import { onAllTargets, refusal, runAll, translate } from '../support/programs.ts';
import { compileAll, runNative } from './compare.ts';
import { labelOf, operationsOn, programOf } from './float-operations.ts';

const OPERATIONS = [
  ...['half', 'float', 'double', 'fp128'].map((element) => ({ element })),
  ...Object.entries({ half: 4, float: 3, double: 2, fp128: 2 }).map(([element, lanes]) => ({ element, lanes })),
].flatMap(operationsOn);

const ARITHMETIC =
  /^((atomic\.|vector\.reduce\.)?f(add|sub|mul)|fdiv|fneg|fabs|fmuladd|copysign|is\.|arithmetic|fp|.itofp|[ou](eq|n.|[lg].)$)/;
const isQuadMaths = ({ name, type }) => type.element === 'fp128' && !ARITHMETIC.test(name);

/** glibc rounds these in its own way, or a native build may pick either zero, or needs libatomic. */
const UNLIKE_NATIVE = /^(a?(sin|cos|tan)|exp|log|pow$|(min|max)num|atomic)/;
/** A native build goes through the same back end, faults and all. */
const isNativeAlike = ({ name, type }) =>
  !type.lanes && !UNLIKE_NATIVE.test(name) && !(name === 'modf' && type.element === 'half');

const digests = (operations, { stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((digest, index) => `${labelOf(operations[index])}: ${digest.trim()}`);

/** Lanes of other types would keep the whole module from SIMD on Wasm. */
const isFloatOrDouble = ({ type, code }) => /float|double/.test(type.element) && !/half|fp128|x i128/.test(code);

test.for([
  ['each type', (operation) => !isQuadMaths(operation)],
  ['floats and doubles alone', isFloatOrDouble],
])('each floating-point operation on %s gives the same bits on every target, and natively', async ([, isWanted]) => {
  const operations = OPERATIONS.filter(isWanted);
  const comparable = operations.filter(isNativeAlike);
  const [outcomes, native] = await Promise.all([
    compileAll(programOf(operations), ['-O2']).then(translate).then(runAll),
    runNative(programOf(comparable), ['-O1']),
  ]);
  const expected = digests(operations, outcomes.wasm);
  expect(expected).toHaveLength(operations.length);
  expect(
    Object.fromEntries(Object.entries(outcomes).map(([target, outcome]) => [target, digests(operations, outcome)])),
  ).toEqual(onAllTargets(expected));
  expect(expected.filter((_, index) => isNativeAlike(operations[index]))).toEqual(digests(comparable, native));
});

test('the rest, which is library maths on 128-bit floats, is refused by name', async () => {
  const operations = OPERATIONS.filter(isQuadMaths);
  expect(await refusal(await compileAll(programOf(operations).slice(0, 1), []))).toMatchObject(
    operations.map((_, index) => ({ code: 'not_portable', symbol: `f${index}` })),
  );
});

test('an exponent or a rounded result of a width that libm lacks is refused', async () => {
  const calls = [
    'double @llvm.powi(double %x, i16 3)',
    'double @llvm.powi(double %x, i64 3)',
    'double @llvm.ldexp(double %x, i64 3)',
    '{double, i16} @llvm.frexp(double %x)',
    '{<2 x float>, <2 x i64>} @llvm.frexp(<2 x float> %v)',
    'i16 @llvm.lround(double %x)',
    '<2 x i128> @llvm.lrint(<2 x float> %v)',
  ];
  const text = calls.map(
    (call, index) => `define void @f${index}(double %x, <2 x float> %v) { call ${call} ret void }`,
  );
  expect(await refusal(await compileAll([c(text.join('\n'), 'main.ll')], []))).toMatchObject(
    calls.map((_, index) => ({ code: 'not_portable', symbol: `f${index}`, hint: 'Use a 32-bit integer.' })),
  );
});
