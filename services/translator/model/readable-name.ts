// A demangled name, made short enough to read.
import { withPlainNames } from './isolation.ts';

/** What nearly every name in the C++ library repeats. */
const SHORTHANDS: [long: string, short: string][] = [
  ['std::__cxx11::', 'std::'],
  ['std::basic_string<char, std::char_traits<char>, std::allocator<char>>', 'std::string'],
  ['[abi:cxx11]', ''],
];
/** Rust's older names are C++'s with a hash at the end, and with these for what C++ has no letter for. */
const RUST_HASH = /::h[0-9a-f]{16}( \(.*\))?$/;
const RUST_ESCAPES: Record<string, string> = { SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',' };
const LONGEST_NAME = 500;

function unescapeRust(name: string): string {
  return name
    .replace(RUST_HASH, '')
    .replace(/(^|::)_(?=\$)/g, '$1')
    .replaceAll('..', '::')
    .replace(/\$(?:u([0-9a-f]{1,5})|([A-Z]{1,2}))\$/g, (whole, code, letters) =>
      code ? String.fromCodePoint(Number.parseInt(code, 16)) : (RUST_ESCAPES[letters] ?? whole),
    );
}

export function readableName(demangled: string): string {
  const name = withPlainNames(demangled);
  const plain = RUST_HASH.test(name) ? unescapeRust(name) : name;
  const short = SHORTHANDS.reduce((text, [long, shorthand]) => text.replaceAll(long, shorthand), plain);
  return short.length > LONGEST_NAME ? `${short.slice(0, LONGEST_NAME)}…` : short;
}
