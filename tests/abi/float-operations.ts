// Every floating-point operation as LLVM text, for any type, since C cannot spell them all. float-operations.c runs them.
import { join } from 'node:path';
import { c, type Source } from '../support/clang.ts';

export interface FloatType {
  element: 'half' | 'float' | 'double' | 'fp128';
  /** Absent for a scalar. */
  lanes?: number;
}

export interface Operation {
  name: string;
  type: FloatType;
  /** Makes `%r` from the inputs that `define` loads. Any integer type can hold `%small`. */
  code: string;
  result: string;
}

const BYTES = { half: 2, float: 4, double: 8, fp128: 16 };
const ELEMENTS = Object.keys(BYTES) as FloatType['element'][];
const words = (text: string): string[] => text.split(/\s+/);
const spell = ({ element, lanes }: FloatType, item: string = element): string =>
  lanes ? `<${lanes} x ${item}>` : item;

export function operationsOn(type: FloatType): Operation[] {
  const T = spell(type);
  const of = (item: string): string => spell(type, item);
  const [a, b, small] = [`${T} %a`, `${T} %b`, `${T} %small`];
  const plain = (name: string, code: string, result = T): Operation => ({ name, type, code: `%r = ${code}`, result });
  const call = (name: string, values: string, result = T): Operation =>
    plain(name, `call ${result} @llvm.${name}(${values})`, result);
  const parts = (name: string, value: string, second: string): Operation[] =>
    [T, second].map((result, index) => ({
      name,
      type,
      code: `%both = call {${T}, ${second}} @llvm.${name}(${value})\n%r = extractvalue {${T}, ${second}} %both, ${index}`,
      result,
    }));
  const unary = `sqrt sin cos tan asin acos atan sinh cosh tanh exp exp2 exp10 log log2 log10 fabs
    floor ceil trunc rint nearbyint round roundeven arithmetic.fence`;
  const binary = 'pow atan2 copysign minnum maxnum minimum maximum minimumnum maximumnum';
  const reductions = [
    ...words('fadd fmul').map((name) => call(`vector.reduce.${name}`, `${type.element} %first, ${a}`, type.element)),
    ...words('fmin fmax').map((name) => call(`vector.reduce.${name}`, small, type.element)),
    ...words('fminimum fmaximum').map((name) => call(`vector.reduce.${name}`, a, type.element)),
  ];
  const atomics = words('fadd fsub fmax fmin fmaximum fminimum').map((name) => ({
    name: `atomic.${name}`,
    type,
    code: `store ${a}, ptr %out\natomicrmw ${name} ptr %out, ${b} seq_cst\n%r = load ${T}, ptr %out`,
    result: T,
  }));
  return [
    ...words('fadd fsub fmul fdiv frem').map((name) => plain(name, `${name} ${a}, %b`)),
    ...words('oeq one olt ole ugt uge uno').map((name) => plain(name, `fcmp ${name} ${a}, %b`, of('i1'))),
    plain('fneg', `fneg ${a}`),
    ...words(unary).map((name) => call(name, a)),
    ...words(binary).map((name) => call(name, `${a}, ${b}`)),
    ...words('fma fmuladd').map((name) => call(name, `${a}, ${b}, ${T} %c`)),
    call('powi', `${a}, i32 %power`),
    call('ldexp', `${a}, ${of('i32')} %n`),
    call('ldexp', `${a}, ${of('i16')} %short`),
    call('is.fpclass', `${a}, i32 341`, of('i1')),
    ...parts('modf', a, T),
    ...parts('sincos', a, T),
    ...parts('frexp', small, of('i32')),
    ...words('lround lrint').flatMap((name) => words('i32 i64').map((to) => call(name, small, of(to)))),
    ...[...(type.lanes ? [] : ['llround']), 'llrint'].map((name) => call(name, small, of('i64'))),
    ...words('i32 i64 i128').flatMap((integer) => [
      ...words('fptosi fptoui').flatMap((name) => [
        plain(name, `${name} ${small} to ${of(integer)}`, of(integer)),
        call(`${name}.sat`, a, of(integer)),
      ]),
      ...words('sitofp uitofp').map((name) => plain(name, `${name} ${of(integer)} %wide.${integer} to ${T}`)),
    ]),
    ...ELEMENTS.filter((other) => other !== type.element).map((other) => {
      const name = BYTES[other] > BYTES[type.element] ? 'fpext' : 'fptrunc';
      return plain(`${name}.${other}`, `${name} ${a} to ${of(other)}`, of(other));
    }),
    ...(type.lanes ? reductions : atomics),
  ];
}

export const labelOf = ({ name, type, result }: Operation): string => `${name} ${spell(type)} to ${result}`;

/** Stores `%r`. A NaN's sign and payload are the CPU's, so it becomes a zero and a mark. */
function storeResult(result: string): string {
  const [flags, bytes] = ['i1', 'i8'].map((item) => result.replace(/\w+(?=>|$)/, item));
  const mark = (value: string): string =>
    `%mark = zext ${flags} ${value} to ${bytes}\nstore ${bytes} %mark, ptr %marks`;
  if (result === flags) return mark('%r');
  if (/i\d/.test(result)) return `store ${result} %r, ptr %out`;
  return `%nan = fcmp uno ${result} %r, %r
    %kept = select ${flags} %nan, ${result} zeroinitializer, ${result} %r
    store ${result} %kept, ptr %out
    ${mark('%nan')}`;
}

function define({ type, code, result }: Operation, index: number): string {
  const T = spell(type);
  const inputs = [
    ...['a', 'b', 'c', 'small'].map((name) => [name, T, name]),
    ['first', type.element, 'b'],
    ['power', 'i32', 'n'],
    ['short', spell(type, 'i16'), 'n'],
    ['n', spell(type, 'i32'), 'n'],
    ...words('i32 i64 i128').map((integer) => [`wide.${integer}`, spell(type, integer), 'wide']),
  ];
  const places = words('a b c small n wide').map((name) => `ptr %at.${name}`);
  return `define void @f${index}(${places}, ptr %out, ptr %marks) {
    ${inputs.map(([name, item, place]) => `%${name} = load ${item}, ptr %at.${place}, align 1`).join('\n')}
    ${code}
    ${storeResult(result)}
    ret void
  }`;
}

/** A program that prints a line for each operation: a digest of its results. */
export function programOf(operations: Operation[]): Source[] {
  const rows = operations.map(({ type }, index) => `{ptr, i64} {ptr @f${index}, i64 ${BYTES[type.element]}}`);
  const table = `@operations = constant [${rows.length + 1} x {ptr, i64}] [${rows}, {ptr, i64} zeroinitializer]`;
  return [
    c([table, ...operations.map(define)].join('\n'), 'operations.ll'),
    join(import.meta.dirname, 'float-operations.c'),
  ];
}
